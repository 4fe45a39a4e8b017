package solve

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file answers comparisons and type assertions, and narrows an error to what a test has shown it to be.

func isError(v *value.Value) bool { return v.IsError() }

// isRefinable reports whether a value stands for many errors, which a test can tell apart.
func isRefinable(v *value.Value) bool {
	return v.Is(value.Unknown, value.Library, value.Remote, value.Transport)
}

func (r *run) truth(answer value.Answer, doubt bool) *step {
	switch answer {
	case value.Yes, value.No:
		return r.bare(r.Pool.Doubted(r.Pool.Bool(answer == value.Yes), doubt))
	case value.Either:
		return r.bare(r.Pool.Doubted(r.Pool.Data, doubt))
	default:
		return r.bare(r.Pool.Doubted(r.Pool.Data, true))
	}
}

func (r *run) compare(st *state, site ir.Site) []fork {
	op := site.Instr().Name
	a, b := r.get(st, site.Instr().Args[0]), r.get(st, site.Instr().Args[1])
	if isRefinable(b.val()) {
		a, b = b, a
	}
	x, y := a.val(), b.val()
	doubt := x != nil && x.Doubt || y != nil && y.Doubt
	if op != "==" && op != "!=" {
		return only(st, r.truth(r.ordered(st, site), doubt))
	}
	if forks := r.searched(st, site.Reg, x, value.AnswerOf(op == "==")); forks != nil {
		return forks
	}
	answer, narrowed := r.equal(x, y, site.Arg(0).Instr().Sort)
	if narrowed != nil {
		return []fork{
			{st: r.refined(st, site.Reg, a, x, narrowed), results: []*step{r.truth(value.AnswerOf(op == "=="), doubt)}},
			{st: st, results: []*step{r.truth(value.AnswerOf(op != "=="), doubt)}},
		}
	}
	if answer == value.Either && !r.wiring && r.asksKind(st, site) {
		answer = value.Unsure
	}
	if answer == value.Yes || answer == value.No {
		answer = value.AnswerOf((answer == value.Yes) == (op == "=="))
	}
	return only(st, r.truth(answer, doubt))
}

// equal also returns what x must be if it equals y, where that says more than x does.
func (r *run) equal(x, y *value.Value, sort ir.Sort) (_ value.Answer, narrowed *value.Value) {
	if code, isCode := y.Number(); isCode && isRefinable(x) && (sort == ir.Code || sort == ir.Number) {
		switch {
		case code == 0:
			return value.No, nil // it is the code of a failure
		case x.Is(value.Transport) && (catalog.Code(code).OnlyFromApplications() || catalog.Code(code) == catalog.Unknown):
			return value.No, nil
		case x.Is(value.Remote):
			known := *x
			known.Code = catalog.Code(code)
			if x.Code != catalog.OK {
				return value.AnswerOf(x.Code == known.Code), nil
			}
			return value.Either, r.Pool.Of(known)
		}
		return value.Either, nil
	}
	answer := value.Equal(x, y)
	if answer == value.Either && (x.Is(value.Quote) && x.Name != "" || y.Is(value.Quote) && y.Name != "" && x.Is(value.Const, value.Prose)) {
		return value.Unsure, nil // the words of a sentinel are not kept
	}
	if answer == value.Either && x == y && x.Fails() { // as when a mapper may have returned its argument
		return value.Unsure, nil
	}
	if answer == value.Either && isRefinable(x) && y != nil && y.Sentinel != "" {
		return answer, y
	}
	return answer, nil
}

func (r *run) ordered(st *state, site ir.Site) value.Answer {
	x, xKnown := r.get(st, site.Instr().Args[0]).val().Number()
	y, yKnown := r.get(st, site.Instr().Args[1]).val().Number()
	if !xKnown || !yKnown {
		return value.Either
	}
	op := site.Instr().Name
	return value.AnswerOf(x < y && op[0] == '<' || x > y && op[0] == '>' || x == y && strings.HasSuffix(op, "="))
}

// refined returns the state in which a part of an error is known to be something more definite.
func (r *run) refined(st *state, at ir.Reg, of *step, part, narrowed *value.Value) *state {
	if !of.traced() {
		return st
	}
	st = st.clone()
	refine := func(s *step) *step {
		if s.root() != of.root() {
			return s
		}
		v := r.Pool.Replaced(s.value, part, narrowed)
		if v == s.value {
			return s
		}
		return r.step(v, stepKind{at: at, how: copied, subject: of.root(), found: narrowed}).linkTo(same, s)
	}
	st.rewrite(refine)
	return st
}

func (st *state) rewrite(change func(*step) *step) {
	for i := range st.regs {
		st.regs[i].step = change(st.regs[i].step)
	}
	for i := range st.heap {
		if st.heap[i].content != nil {
			st.heap[i].content = change(st.heap[i].content)
		}
	}
}

func (r *run) assert(st *state, site ir.Site) []fork {
	of, result := r.get(st, site.Instr().Args[0]), site.Result(0).Instr()
	answer, as := r.hasType(of.val(), site.Instr().Name, result.Sort)
	doubt := answer == value.Unsure || of != nil && of.value.Doubt
	var forks []fork
	if answer != value.No {
		forks = append(forks, fork{st: st, results: []*step{r.view(site.Reg, as, of), r.truth(value.Yes, doubt)}})
	}
	if answer != value.Yes && site.Instr().Results > 1 {
		forks = append(forks, fork{st: st, results: []*step{r.bare(r.Pool.Nil), r.truth(value.No, doubt)}})
	}
	if answer == value.Either && as == nil && result.Sort != ir.Error { // nothing is learnt either way
		return only(st)
	}
	if forks == nil {
		return []fork{}
	}
	return forks
}

// hasType answers v.(T), and returns the value as that type.
func (r *run) hasType(v *value.Value, typeKey string, sort ir.Sort) (value.Answer, *value.Value) {
	want := r.Type(typeKey)
	isInterface := want != nil && want.Interface
	switch {
	case v == nil || v.Is(value.Data, value.Shared, value.Stream) && v.Type == "":
		return value.Either, nil
	case v.IsNil():
		return value.No, nil
	case typeKey == "": // a type parameter
		return value.Unsure, v
	case sort == ir.Any, sort == ir.Code && v.Is(value.Const) && v.Type == "": // no other constant is boxed without its type
		return value.Yes, v
	case v.Type != "" && isInterface:
		return value.AnswerOf(r.Implements(v.Type, want)), v
	case v.Type == typeKey && v.Is(value.Nil): // out of its interface, a nil pointer is nil again
		return value.Yes, r.Pool.Nil
	case v.Type == typeKey && want != nil && want.Generic && isError(v): // it may be another instance
		return value.Unsure, v
	case v.Type != "":
		return value.AnswerOf(v.Type == typeKey), v
	case isInterface:
		return r.hasMethods(v, want), v
	case v.Is(value.Status, value.Remote, value.Transport):
		return value.AnswerOf(rpc.ErrorType(v.Family) == typeKey), v
	case v.Is(value.Unknown) && sort == ir.Error: // connect's own
		return value.Either, v
	}
	some := r.Pool.Of(value.Value{Kind: value.Object, Name: value.ErrorMark, Type: typeKey, Open: true})
	switch home := rpc.PackageOf(typeKey); {
	case v.Is(value.Library) && v.Open && v.Name == home: // a parser, whose errors may all have this type
		return value.Unsure, some
	case v.Is(value.Unknown), v.Is(value.Library) && v.MayUse(home) && !v.IsTypical():
		return value.Either, some
	case isError(v):
		return value.No, nil
	}
	return value.Either, nil
}

// hasMethods says whether an error whose type is a library's secret implements an interface.
func (r *run) hasMethods(v *value.Value, want *ir.Type) value.Answer {
	has := []string{"Error"}
	switch {
	case !isError(v):
		return value.Either
	case v.Is(value.Wrap):
		has = append(has, rpc.WrapperMethods(v.Name)...)
	case v.Is(value.Status, value.Remote, value.Transport):
		has = append(has, rpc.ErrorMethods(v.Family)...)
	case v.Sentinel == rpc.ContextDeadline:
		has = append(has, "Timeout", "Temporary")
	}
	lacks := func(m ir.Method) bool {
		several := len(v.Parts) > 1 || v.Name == rpc.JoinMaker
		return !slices.Contains(has, m.Name) || m.Name == "Unwrap" && several != (m.Returns != ir.Error)
	}
	projects := r.IsOwn(rpc.PackageOf(want.Key)) || slices.ContainsFunc(want.Methods, func(m ir.Method) bool { return m.Returns == ir.Status || m.Returns == ir.Code })
	switch {
	case !slices.ContainsFunc(want.Methods, lacks):
		return value.Yes
	case v.Is(value.Unknown), v.Is(value.Library) && !v.IsTypical() && !projects && !slices.ContainsFunc(want.Methods, unwraps):
		return value.Either
	}
	return value.No
}

func unwraps(m ir.Method) bool { return m.Name == "Unwrap" || m.Name == "Cause" }

// box gives a value its dynamic type. An error is never changed through its interface, so it is frozen here.
func (r *run) box(st *state, site ir.Site, of *step) *step {
	instr, operand := site.Instr(), site.Arg(0).Instr()
	switch v := of.val(); {
	case instr.Name == "", operand.Sort == ir.Error || operand.Sort == ir.Status || operand.Sort == ir.Code, v.Is(value.Option, value.Server, value.Quote, value.Stream):
		return of
	case operand.Sort == ir.Fault, operand.Sort == ir.Any && instr.Sort == ir.Error && (v == nil || v.Type == ""):
		return r.boxError(st, site, of)
	case v.Is(value.Data, value.Prose) || v == nil:
		isOwnData := operand.Sort == ir.Data && !operand.Has(ir.Message) && !rpc.IsStandard(rpc.PackageOf(instr.Name)) && !strings.HasPrefix(instr.Name, "[")
		if instr.Sort == ir.Any && !isOwnData && (operand.Sort < ir.Carrier || r.Type(instr.Name) == nil) {
			if operand.Sort.Scalar() && r.isSwitchedOn(site) {
				return r.bare(r.Pool.Typed(r.Pool.Data, instr.Name))
			}
			return of
		}
		return r.bare(r.Pool.Of(value.Value{Kind: value.Object, Type: instr.Name, Open: true}))
	default:
		return r.derive(site.Reg, r.Pool.Typed(v, instr.Name), same, of)
	}
}

// isSwitchedOn reports whether a value is passed straight to a function that asks for its type, alone or among variadic arguments.
func (r *run) isSwitchedOn(box ir.Site) bool {
	isPassed := func(arg ir.Reg) bool {
		return arg == box.Reg || r.site(arg).Root().Instr().Has(ir.Variadic) && slices.Contains(r.site(arg).Elements(), box)
	}
	for reg := box.Reg + 1; reg < box.Block().End; reg++ {
		call := r.site(reg).Instr()
		if call.Op != ir.Call || r.Func(call.Name) == nil {
			continue
		}
		if at := slices.IndexFunc(call.Args, isPassed); at >= 0 {
			return asksTypeOf(ir.Site{Func: r.Func(call.Name), Reg: ir.Reg(at)})
		}
	}
	return false
}

// asksTypeOf reports whether a function asserts a type for a parameter, or for its elements.
func asksTypeOf(param ir.Site) bool {
	for use := range param.Func.Sites {
		if use.Instr().Op == ir.Assert && (use.Arg(0) == param || use.Arg(0).Instr().Op == ir.Load && use.Arg(0).Arg(0).Root() == param) {
			return true
		}
	}
	return false
}

// boxedNote marks the step at which a struct becomes an error.
const boxedNote = "boxed"

func (r *run) boxError(st *state, site ir.Site, of *step) *step {
	frozen := r.freeze(st, site.Reg, of)
	boxed := value.Value{Kind: value.Object, Open: true}
	if v := frozen.val(); v.Is(value.Object, value.Const, value.List) || v.IsNil() && strings.HasPrefix(site.Instr().Name, "*") {
		boxed = *v
	} else if v.Is(value.Plain, value.Unknown) { // a sentinel that was not read
		boxed.Sentinel = v.Sentinel
	} else if v.IsNil() {
		boxed.Open = false
	}
	// A variable or a field is taken to be nil before its first write, which has most likely run.
	if from := site.Arg(0); boxed.Kind == value.Nil && from.Instr().Op == ir.Load {
		boxed.Doubt = boxed.Doubt || from.Arg(0).Instr().Op == ir.Global || from.Arg(0).Instr().Op == ir.FieldAddr
	}
	if boxed.Type = site.Instr().Name; boxed.Kind != value.Const {
		boxed.Name = value.ErrorMark
	} else if boxed.Sentinel == "" { // a constant is its own name
		boxed.Sentinel = rpc.Sentinel(boxed.Type + "(" + boxed.Name + ")")
	}
	v := r.Pool.Linked(r.Pool.Of(boxed))
	if frozen.traced() && !frozen.value.Is(value.List) {
		return r.step(v, stepKind{at: site.Reg, how: copied, note: boxedNote}).linkTo(same, frozen)
	}
	return r.origin(st, site.Reg, Made, v, "").linkTo(holds, frozen)
}
