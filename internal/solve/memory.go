package solve

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file is the memory that a path keeps to itself. An object is frozen when it outlives the path, as part of an
// error or of a server's options: its address is replaced by its content.

// longestList is the longest array whose elements are kept apart.
const longestList = 4096

func (r *run) alloc(st *state, site ir.Site, args []*step) *step {
	instr := site.Instr()
	empty := r.bare(r.Pool.Nil)
	anyZeros := []*value.Value{r.Pool.Holding(value.Maybe, r.Pool.Nil)}
	switch instr.Name {
	case ir.Channel:
		return nil
	case ir.Struct:
		empty = r.bare(r.Pool.Of(value.Value{Kind: value.Object, Type: instr.Type}))
		if instr.Sort == ir.Fault || instr.Sort == ir.Status {
			empty = r.origin(st, site.Reg, Made, empty.value, "")
		}
	case ir.Map:
		empty = r.bare(r.Pool.Of(value.Value{Kind: value.Table}))
	case ir.Array:
		if length, _ := strconv.Atoi(instr.Type); length <= longestList {
			anyZeros = slices.Repeat([]*value.Value{r.Pool.Nil}, length)
		}
		empty = r.bare(r.Pool.Of(value.Value{Kind: value.List, Parts: anyZeros}))
	case ir.Made:
		if length, known := args[0].val().Number(); known && length <= manyValues {
			anyZeros = slices.Repeat([]*value.Value{r.Pool.Nil}, max(length, 0))
		}
		empty = r.bare(r.Pool.Of(value.Value{Kind: value.List, Parts: anyZeros}))
	}
	return r.newObject(st, site.Reg, site, empty)
}

// newObject returns the address of a new object. One that the same instruction made before, and that is still in use,
// cannot be told from it, so both are shared.
func (r *run) newObject(st *state, at ir.Reg, site ir.Site, content *step) *step {
	if st.object(site) != nil && at != ir.None && slices.Contains(r.reachable(st, r.code.live(at+1)), site) {
		st.share(st.content(site).val())
		st.share(content.val())
		content = nil
	}
	st.put(site, content)
	return r.bare(r.Pool.Of(value.Value{Kind: value.Ref, Site: site}))
}

// contentOf returns what an address leads to, or nil if it is shared. Any other value is its own content.
func (r *run) contentOf(st *state, at ir.Reg, addr *step) *step {
	switch v := addr.val(); {
	case v.Is(value.Cell):
		return r.derive(at, v.Parts[0], inside, addr)
	case !v.Is(value.Ref):
		return addr
	}
	content := st.content(addr.value.Site)
	for _, key := range addr.value.Keys {
		content = r.derive(at, r.part(content.val(), key), inside, content)
	}
	return content
}

// part returns a field or an element that is known for sure, or nil.
func (r *run) part(whole, key *value.Value) *value.Value {
	if index, isIndex := key.Number(); isIndex {
		if length, exact := whole.Len(); exact && whole.Is(value.List) && index >= 0 && index < length {
			return whole.Parts[index]
		}
		return nil
	}
	return r.Pool.Field(whole, key)
}

func (r *run) store(st *state, site ir.Site) {
	args := site.Instr().Args
	operand := site.Arg(len(args) - 1)
	if !operand.Instr().Sort.Tracked() && !site.Arg(0).Instr().Sort.Tracked() {
		return
	}
	addr, s := r.get(st, args[0]), r.get(st, args[len(args)-1])
	if operand.Instr().Sort == ir.Code && site.Arg(0).Instr().Op != ir.FieldAddr && !r.fn.Initialiser {
		s = r.chosen(st, site.Reg, operand, s)
	}
	if s = r.doubted(st, site.Reg, s); s == nil || site.Arg(0).Instr().Op == ir.FieldAddr && r.isMessage(site.Arg(0), s.value) {
		s = r.bare(r.Pool.Data)
	}
	switch content := r.contentOf(st, site.Reg, addr); {
	case site.Instr().Name == ir.Removed: // any key of a shared map may be missing
		st.share(addr.val())
	case site.Instr().Op == ir.Update && addr.val().Is(value.Ref) && content.val().Is(value.Table):
		key := r.values([]*step{r.get(st, args[1])})[0]
		r.write(st, site.Reg, addr.value, r.derive(site.Reg, r.Pool.WithEntry(content.value, key, s.value), same, content, s), s)
	case site.Instr().Op == ir.Store && addr.val().Is(value.Ref) && st.content(addr.value.Site) != nil:
		r.write(st, site.Reg, addr.value, s, s)
	case site.Arg(0).Instr().Op == ir.FieldAddr && r.amend(st, site, s):
	default:
		st.share(s.value)
	}
}

// isMessage reports whether a field is given a constant text that is no name of a kind. Errors that differ only
// in such a text would be different values.
func (s *Solver) isMessage(field ir.Site, v *value.Value) bool {
	text, isText := v.Text()
	return v.Is(value.Prose) || isText && !field.Instr().Has(ir.Named) && strings.ContainsAny(text, " .:") && !s.isCompared(field.Instr().Name)
}

// isCompared reports whether the user's code holds a field of an error against some text, or uses it as a key.
func (s *Solver) isCompared(field string) bool {
	if s.memo.compared == nil {
		s.memo.compared = map[string]bool{}
		for _, fn := range s.Own {
			if fn.Test {
				continue
			}
			for test := range fn.Sites {
				if read, ok := comparedIn(test); ok && read.Arg(0).Instr().Sort == ir.Fault {
					s.memo.compared[read.Instr().Name] = true
				}
			}
		}
	}
	return s.memo.compared[field]
}

// comparedIn returns the field in x.field == "text" or table[x.field].
func comparedIn(test ir.Site) (field ir.Site, ok bool) {
	switch op := test.Instr().Op; {
	case op == ir.Lookup:
		field = test.Arg(1)
	case op == ir.Compare && test.Arg(1).Instr().Op == ir.Const && !test.Arg(1).IsBlank():
		field = test.Arg(0)
	default:
		return field, false
	}
	if field.Instr().Op == ir.Load {
		field = field.Arg(0)
	}
	return field, field.Instr().Op == ir.FieldAddr || field.Instr().Op == ir.Field
}

// write replaces what an address leads to. The part is what is new in it.
func (r *run) write(st *state, at ir.Reg, addr *value.Value, content, part *step) {
	whole := st.content(addr.Site)
	isStruct := whole.val().Is(value.Object) && addr.Site.Valid() && addr.Site.Instr().Name == ir.Struct
	if len(addr.Keys) == 0 && (content != part || !isStruct || content.val().Is(value.Object) && content.traced()) {
		st.put(addr.Site, content)
		return
	}
	v := r.updated(whole.value, addr.Keys, content.value)
	if !whole.traced() && !part.traced() {
		st.put(addr.Site, r.bare(v))
		return
	}
	st.put(addr.Site, r.step(v, stepKind{at: at, how: copied}).linkTo(same, whole).linkTo(holds, part))
}

func (r *run) updated(whole *value.Value, keys []*value.Value, part *value.Value) *value.Value {
	switch {
	case len(keys) == 0:
		return part
	case keys[0].Is(value.Const) && strings.Contains(keys[0].Name, "."):
		return r.Pool.WithField(whole, keys[0], r.updated(r.Pool.Field(whole, keys[0]), keys[1:], part))
	case whole.Is(value.List):
		return r.Pool.WithElement(whole, keys[0], r.updated(r.part(whole, keys[0]), keys[1:], part))
	}
	return r.Pool.Data
}

// amend stores to a field of an error that is frozen already, as a builder's method or a mapper may.
func (r *run) amend(st *state, store ir.Site, s *step) bool {
	var keys []*value.Value
	base := store.Arg(0)
	for ; base.Instr().Op == ir.FieldAddr; base = base.Arg(0) {
		keys = slices.Insert(keys, 0, r.Pool.Const(base.Instr().Name))
	}
	old := st.get(base.Reg)
	var v *value.Value
	switch frozen := r.freeze(st, store.Reg, s); {
	case old.val().Is(value.Object) && base.Instr().Sort == ir.Fault:
		v = r.Pool.Linked(r.updated(old.value, keys, frozen.value))
	case old.val().Is(value.Status) && rpc.LastName(keys[0].Name) == "Code":
		v = r.built(frozen.val(), old.value.Family)
	default:
		return false
	}
	amended := r.step(v, stepKind{at: store.Reg, how: copied, subject: old.subject}).linkTo(same, old).linkTo(holds, s)
	if old.value.Is(value.Status) && v != old.value { // another code makes it another status, with the old one's words
		amended = r.origin(st, store.Reg, Made, v, "").linkTo(coded, s).linkTo(quotes, old)
	}
	st.rewrite(func(have *step) *step {
		if have == old {
			return amended
		}
		if have.root() == old.root() && have.traced() && old.value.Is(value.Object) {
			return r.derive(store.Reg, r.Pool.Replaced(have.value, old.value, v), same, have)
		}
		return have
	})
	return true
}

// read executes the instructions that get at a part of something.
func (r *run) read(st *state, site ir.Site) []fork {
	instr, args := site.Instr(), r.operands(st, site)
	switch instr.Op {
	case ir.Field:
		return r.loaded(st, site, r.field(site, args[0]))
	case ir.FieldAddr:
		if base := args[0].val(); base.Is(value.Ref) {
			return only(st, r.bare(r.inner(base, r.Pool.Const(instr.Name))))
		}
		whole := r.contentOf(st, site.Reg, args[0])
		if global := site.Arg(0); global.Instr().Op == ir.Global && global.Instr().Sort == ir.Fault && !r.mayHaveChanged(instr.Name, false) {
			whole = r.bare(r.table(global)) // ErrNotFound.Kind
		}
		return only(st, r.cell(site.Reg, r.field(site, whole)))
	case ir.IndexAddr:
		if site.Arg(1).Instr().Name == ir.Copied && r.isEmpty(st, site, args[0]) { // where an index would panic, copy does nothing
			return only(st, r.cell(site.Reg, r.bare(r.Pool.Nil)))
		}
		return r.elementAddress(st, site, args)
	case ir.Lookup:
		return r.lookup(st, site, args)
	case ir.Next:
		return r.next(st, site, args)
	default:
	}
	addr := args[0].val()
	if instr.Name == ir.Channel || addr.Is(value.Shared) || addr.IsNil() {
		return r.loaded(st, site, nil)
	}
	if addr.Is(value.Ref) && len(addr.Keys) > 0 && !strings.Contains(addr.Keys[len(addr.Keys)-1].Name, ".") {
		index := len(addr.Keys) - 1
		list := *addr
		list.Keys, list.Type = addr.Keys[:index], ""
		return r.element(st, site, r.contentOf(st, site.Reg, r.bare(r.Pool.Of(list))), addr.Keys[index])
	}
	content := r.contentOf(st, site.Reg, args[0])
	if addr.Is(value.Ref) && content.val().Is(value.Data) && site.Arg(0).Instr().Op != ir.FieldAddr && !instr.Sort.Decisive() {
		return only(st, content)
	}
	return r.loaded(st, site, content)
}

func (r *run) isEmpty(st *state, site ir.Site, list *step) bool {
	length, exact := r.contentOf(st, site.Reg, list).val().Len()
	return exact && length == 0
}

func (r *run) inner(addr, key *value.Value) *value.Value {
	return r.Pool.Of(value.Value{Kind: value.Ref, Site: addr.Site, Keys: append(slices.Clip(addr.Keys), key)})
}

func (r *run) cell(at ir.Reg, content *step) *step {
	if content == nil {
		return nil
	}
	return r.derive(at, r.Pool.Holding(value.Cell, content.value), same, content)
}

// loaded goes on with what the path knows a load to give, or else with what shared memory can.
func (r *run) loaded(st *state, site ir.Site, known *step) []fork {
	if known != nil && (known.value != r.Pool.Data || site.Result(0).Instr().Sort.Scalar()) {
		return only(st, known)
	}
	if site.LoadsClearedResult() {
		return only(st, r.bare(r.Pool.Nil))
	}
	return r.loadShared(st, site)
}

// field returns a field of a struct that is not, or no longer, the path's own.
func (r *run) field(site ir.Site, of *step) *step {
	instr, whole := site.Instr(), of.val()
	if whole.Is(value.Status, value.Remote, value.Unknown) && rpc.LastName(instr.Name) == "Code" {
		return r.view(site.Reg, r.codeOf(whole), of)
	}
	if instr.Name == rpc.IsClientField { // only a server's interceptors are run
		return r.bare(r.Pool.False)
	}
	if whole.Is(value.Server) && instr.Has(ir.Wires) { // the server that a framework's embeds
		return of
	}
	part := r.Pool.Field(whole, r.Pool.Const(instr.Name))
	isFault := site.Arg(0).Instr().Sort == ir.Fault || whole.Is(value.Object) && whole.Name == value.ErrorMark
	if instr.Op == ir.FieldAddr && !isFault && part != nil && r.mayHaveChanged(instr.Name, part.IsNil()) || !isFault && part.Is(value.Table) && r.isFilledLater(instr.Name) {
		return nil
	}
	if (part == nil || part.Is(value.Data)) && isFault && whole != nil && r.isKind(site, of) {
		return r.bare(r.Pool.Doubted(r.Pool.Data, true))
	}
	if part.Is(value.Data) && isFault {
		return nil
	}
	if part != nil && whole.Doubt {
		part = r.Pool.Doubted(part, true)
	}
	return r.derive(site.Reg, part, inside, of)
}

// isKind reports whether a field that is not known says what kind an error is, so that what is made of it is in doubt.
// A driver's error can be of any kind, and so can one that a function is given by callers that we don't ask.
func (r *run) isKind(field ir.Site, of *step) bool {
	isGiven := of.root().value.Is(value.Unknown) && of.root().value.Site.Valid()
	return field.Instr().Has(ir.Named) && field.Instr().Sort != ir.Carrier && !isGiven && !r.Statusless(rpc.PackageOf(field.Instr().Name)) &&
		(field.Instr().Sort.Scalar() || slices.ContainsFunc(field.Uses(), func(load ir.Site) bool { return load.Instr().Sort.Scalar() }))
}

// freeze replaces the addresses in a value by what they lead to.
func (r *run) freeze(st *state, at ir.Reg, s *step) *step {
	if !s.val().HasRefs() {
		return s
	}
	history := []*step{s}
	for _, site := range st.reach(s.value, nil) {
		history = append(history, st.content(site))
	}
	frozen := r.frozen(st, s.value, nil)
	if s.value.Is(value.Ref) && len(s.value.Keys) == 0 {
		first := r.derive(at, frozen, same, history[1])
		if len(history) == 2 || !slices.ContainsFunc(history[2:], (*step).traced) {
			return first
		}
		return r.step(frozen, stepKind{at: at, how: copied}).linkTo(same, history[1]).linkTo(holds, history[2:]...)
	}
	return r.derive(at, frozen, same, history...)
}

func (r *run) frozen(st *state, v *value.Value, within []ir.Site) *value.Value {
	if !v.HasRefs() {
		return v
	}
	if !v.Is(value.Ref) {
		frozen := *v
		frozen.Parts = value.Map(v.Parts, func(part *value.Value) *value.Value { return r.frozen(st, part, within) })
		return r.Pool.Of(frozen)
	}
	content := r.contentOf(st, ir.None, r.bare(v)).val()
	isVariable := len(v.Keys) == 0 && v.Site.Valid() && v.Site.Instr().Name == ir.Variable
	if content == nil || slices.Contains(within, v.Site) || isVariable && r.isReassigned(v.Site) {
		if v.Type != "" {
			return r.Pool.Of(value.Value{Kind: value.Object, Type: v.Type, Open: true})
		}
		return r.sharedAs(r.bare(v), v.Site)
	}
	content = r.frozen(st, content, append(slices.Clip(within), v.Site))
	switch {
	case isVariable || len(v.Keys) > 0 && !content.Is(value.Object):
		return r.Pool.Holding(value.Cell, content)
	case v.Type != "":
		return r.Pool.Typed(content, v.Type)
	}
	return content
}
