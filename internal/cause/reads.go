package cause

import (
	"hash/crc32"
	"math/bits"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// Reads is the set of places that a value is computed from.
type Reads uint64

// The places.
const (
	Request    Reads = 1 << iota // the request message, or one received from the stream
	Other                        // anything else: configuration, stored data, a reply
	Metadata                     // the call's headers
	ByRequest                    // the result of a lookup whose key came from the request
	Call                         // the call's own context
	Secret                       // a field or header named like a credential
	Credential                   // the same, or anything worked out from one
	Stack
	Panic
	Stored   // fetched from a store
	Untraced // may depend on the caller in a way that we lost track of
	Local    // a collection that the function fills itself
	BySecret // the result of a lookup whose key is a credential
	Paging   // a field named like the token of a page, which only a caller supplies
	Identity // a value that the context carries, as the signed-in user is, or what has been looked up by one
	Adjusted // a part of the request that has been given a default
	Decoded  // what a parser has made of a part of the request, which may lack things although that part is there
)

// The bits above the places are a Bloom filter of the names of messages' fields, with two bits for each.
const (
	firstField = 17
	anyField   = ^Reads(1<<firstField - 1)
)

// Any reports whether some place is read. The name of a field is none.
func (r Reads) Any() bool { return r&^anyField != 0 }

func fieldOfMessage(name string) Reads {
	const size = 64 - firstField
	hash := crc32.ChecksumIEEE([]byte(rpc.FoldField(name)))
	first := hash % size
	second := (first + 1 + hash/size%(size-1)) % size
	return (1<<first | 1<<second) << firstField
}

// HasField reports whether the value may come from a field of some message with this name, in any case.
func (r Reads) HasField(name string) bool { return fieldOfMessage(name)&^r == 0 }

// sharesField reports whether two values may come from the same field.
func (r Reads) sharesField(other Reads) bool { return bits.OnesCount64(uint64(r&other&anyField)) >= 2 }

// ReadsOnlyField reports whether the condition reads a field with this name and no other. The name in the condition
// tells apart the fields that have the same bits.
func (g Guard) ReadsOnlyField(name string) bool {
	named, bit := rpc.FoldField(fieldOf(g.Name)), fieldOfMessage(name)
	return g.Reads&anyField == bit && (named == "" || named == name || fieldOfMessage(named) != bit)
}

// Has reports whether the value comes from any of the places.
func (r Reads) Has(places Reads) bool { return r&places != 0 }

// OnlyRequest reports whether the value is made from the request and constants alone.
func (r Reads) OnlyRequest() bool { return r.Has(Request) && r.NothingButRequest() }

// NothingButRequest is OnlyRequest, but also true of a constant.
func (r Reads) NothingButRequest() bool { return !r.Has(Other | Metadata) }

// lookedUp returns what a result reads if it was fetched from elsewhere with r as the key.
func (r Reads) lookedUp() Reads {
	result := Other
	if r.Has(Request) {
		result |= ByRequest | r&anyField
	}
	if r.Has(ByRequest | Metadata | Untraced) {
		result |= Untraced
	}
	result |= r & (Credential | Identity)
	if r.Has(Secret) && (r.Has(Metadata) || !r.Has(Other)) {
		result |= BySecret
	}
	return result
}

// local is what a value reads in terms of its function's parameters.
type local struct {
	Reads
	inputs []input
}

// input is a parameter, or one field of it.
type input struct {
	param int
	field string
	use
}

// use is how a value comes from an input.
type use uint8

const (
	itself  use = iota
	asKey       // it was looked up by the input
	asReply     // it is read off the input, which may be the reply to a lookup
)

// ofReply is what a row or a reply keeps of its query.
const ofReply = ByRequest | Stored | anyField

// of returns what a value reads, given what its input does.
func (u use) of(given local) local {
	switch u {
	case asKey:
		return given.lookedUp()
	case asReply:
		return given.replied()
	default:
		return given
	}
}

// replied returns what is read off a row or a reply.
func (l local) replied() local {
	result := local{Reads: l.Reads & ofReply}
	for _, in := range l.inputs {
		if in.use == itself && in.field == "" {
			in.use = asReply
		}
		if in.use != itself {
			result.inputs = append(result.inputs, in)
		}
	}
	return result
}

func (l *local) add(other local) {
	l.Reads |= other.Reads
	for _, in := range other.inputs {
		if !slices.Contains(l.inputs, in) {
			l.inputs = append(l.inputs, in)
		}
	}
}

func (l local) lookedUp() local {
	result := local{Reads: l.Reads.lookedUp() | l.Reads&anyField}
	for _, in := range l.inputs {
		switch in.use {
		case itself:
			result.inputs = append(result.inputs, input{in.param, in.field, asKey})
		case asKey:
			result.Reads |= Untraced
		case asReply:
		}
	}
	return result
}

func (l local) without(places Reads) local { return local{l.Reads &^ places, l.inputs} }

// part is a register, or one field of the struct that it is or points to.
type part struct {
	ir.Site
	field string
}

// reads walks the instructions that a value is made from.
func (f *Finder) reads(of part) local {
	if known, ok := f.locals[of]; ok {
		return known
	}
	f.locals[of] = local{}
	var reads local
	seen := map[part]bool{of: true}
	for todo := []part{of}; len(todo) > 0; todo = todo[1:] {
		own, operands := f.readStep(todo[0])
		reads.add(own)
		for _, operand := range operands {
			if !seen[operand] {
				seen[operand], todo = true, append(todo, operand)
			}
		}
	}
	f.locals[of] = reads
	return reads
}

// readStep returns what an instruction reads itself, and the values that it is made from.
func (f *Finder) readStep(of part) (own local, operands []part) {
	site, index := of.Producer()
	instr := site.Instr()
	for i := range instr.Args {
		operands = append(operands, part{site.Arg(i), of.field})
	}
	switch instr.Op {
	case ir.Param:
		return local{inputs: []input{{param: int(site.Reg), field: of.field}}}, nil
	case ir.Global:
		if !f.isConstant(site) {
			own.Reads = Other
		}
	case ir.Alloc:
		return f.filled(of)
	case ir.FieldAddr, ir.Field:
		if own.Reads = placesNamed(rpc.LastName(instr.Name)); site.Arg(0).Instr().Has(ir.Message) {
			own.Reads |= fieldOfMessage(rpc.LastName(instr.Name))
		}
		if of.field != "" && !rpc.IsSecret(rpc.LastName(of.field)) { // token.UserID is no token
			own.Reads &^= Secret
		}
		return own, append(f.setEarlier(site), part{site.Arg(0), instr.Name})
	case ir.Compute:
		own.Reads = placesNamed(strings.TrimPrefix(instr.Name, "Get"))
		if field, isGetter := strings.CutPrefix(instr.Name, "Get"); isGetter {
			own.Reads, operands = own.Reads|fieldOfMessage(field), []part{{Site: site.Arg(0)}}
		}
	case ir.IndexAddr: // an element is its list's, whichever index picks it
		return own, operands[:1]
	case ir.Lookup:
		// What a table of the server's holds is the server's, even if the table never changes.
		if own = f.lookupReads(site); index == 0 && site.Arg(0).Global() != "" && !site.Result(0).Instr().Sort.Scalar() {
			own.Reads |= Other
		}
		return own, nil
	case ir.Len:
		return f.reads(part{Site: site.Arg(0)}).without(Secret), nil
	case ir.Phi:
		if own = f.controlling(site); instr.Sort.Scalar() && !site.Block().InLoop && asksIfUnset(site.Func, site.Block().Idom) {
			own.Reads |= Adjusted
		}
	case ir.Assert:
		// That a request has the type of its method is the server's business; which case of a oneof it holds is not.
		from := site.Arg(0).Instr()
		mayBeRequest := func() bool { return from.Sort == ir.Any || f.Method(instr.Type, "ProtoReflect") != nil }
		intercepted := site.Func.Role.Type != rpc.OtherType && f.reads(operands[0]).inputs != nil && mayBeRequest()
		passed := from.Op == ir.Param && (from.Sort != ir.Any || !site.Result(0).Instr().Sort.Scalar()) // its caller picks the type
		if index == 1 && (intercepted || passed || rpc.LastName(from.Callee()) == "Clone") {
			return local{Reads: Other | Untraced}, nil
		}
	case ir.Call, ir.CallValue, ir.Invoke:
		return f.callReads(site, index, of.field), nil
	case ir.Recover:
		return local{Reads: Panic | Other}, nil
	case ir.Closure:
		if len(operands) > 0 {
			own.Reads = Other | Untraced
		}
	case ir.Select, ir.Load:
		if instr.Op == ir.Select || instr.Name == ir.Channel {
			return local{Reads: Other | Untraced}, nil
		}
	default:
	}
	return own, operands
}

// asksIfUnset reports whether a block ends in a test of a number for zero or less, or of a text for being empty.
func asksIfUnset(fn *ir.Func, block int) bool {
	branch := fn.Last(block)
	if branch.Instr().Op != ir.If || branch.Arg(0).Instr().Op != ir.Compare || branch.Arg(0).ComparesNil() {
		return false
	}
	limit := branch.Arg(0).Arg(1)
	return limit.IsBlank() && branch.Arg(0).Instr().Name != "<" || limit.Instr().Name == "1" && branch.Arg(0).Instr().Name == "<"
}

// lookupReads tells a fixed table, or a map in the request, from one that the server fills.
func (f *Finder) lookupReads(lookup ir.Site) (reads local) {
	table, key := f.reads(part{Site: lookup.Arg(0)}), f.reads(part{Site: lookup.Arg(1)})
	if name, ok := lookup.Arg(1).Text(); ok {
		reads.Reads = placesNamed(name)
	}
	reads.add(table)
	if table.Has(Other) || slices.ContainsFunc(table.inputs, func(in input) bool { return in.param == 0 && lookup.Func.Method }) {
		key = key.lookedUp()
	}
	reads.add(key)
	return reads
}

// controlling returns what the conditions read that decide what a flag, a text or a list of problems holds.
func (f *Finder) controlling(phi ir.Site) (reads local) {
	appends := slices.ContainsFunc(phi.Instr().Args, func(arg ir.Reg) bool { return phi.Func.Instrs[arg].Op == ir.Append })
	if sort := phi.Instr().Sort; sort != ir.Bool && sort != ir.Text && !phi.Instr().Has(ir.Container) && !appends {
		return reads
	}
	blocks, block := phi.Func.Blocks, phi.Block()
	for _, pred := range block.Preds {
		for ; pred >= block.Idom; pred = blocks[pred].Idom {
			if branch := phi.Func.Last(pred); branch.Instr().Op == ir.If {
				reads.add(f.reads(part{Site: branch.Arg(0)}).without(Secret | Panic | Stack))
			}
			if pred == block.Idom {
				break
			}
		}
	}
	return reads
}

// setEarlier returns what the function always puts into a field before it reads it.
func (f *Finder) setEarlier(read ir.Site) (values []part) {
	for reg := ir.Reg(0); reg < read.Reg && read.Arg(0).Instr().Op != ir.Alloc; reg++ {
		store := ir.Site{Func: read.Func, Reg: reg}
		if store.Instr().Op == ir.Store && store.Arg(0).Instr().Name == read.Instr().Name && store.Dominates(read) {
			values = append(values, part{Site: store.Arg(1)})
		}
	}
	return values
}

// filled returns what is put into a variable or a collection, by stores and by calls that get its address.
func (f *Finder) filled(of part) (own local, parts []part) {
	alloc := of.Instr()
	if alloc.Name == ir.Map {
		own.Reads = Local
	}
	if alloc.Has(ir.Message) && of.field == "" && strings.HasSuffix(alloc.Type, "Response") { // it is the server's work, whatever it echoes
		own.Reads = Other | Stored
	}
	var fillers, stores []ir.Site
	for todo := []ir.Site{of.Site}; len(todo) > 0; todo = todo[1:] {
		for _, user := range f.usersOf(todo[0]) {
			instr := user.Instr()
			isWantedField := instr.Op == ir.FieldAddr && (of.field == "" || todo[0] != of.Site || instr.Name == of.field)
			isElement := instr.Op == ir.IndexAddr && user.Arg(0) == todo[0] && (alloc.Has(ir.Variadic) || !todo[0].Instr().Has(ir.Variadic))
			isBoxedAndStored := instr.Op == ir.Store && !alloc.Has(ir.Message) && todo[0].Instr().Sort == ir.Any
			isAddressKept := alloc.Name == ir.Variable && (isBoxedAndStored || instr.Op == ir.Append)
			switch {
			case instr.Op == ir.Store && user.Arg(0) == todo[0]:
				content := part{Site: user.Arg(1)}
				if todo[0] == of.Site {
					content.field = of.field
				}
				if isBranch := user.Guard() != nil && user.Guard().Explicit; isBranch && of.field != "" && todo[0] != of.Site && asksIfUnset(user.Func, user.Block().Idom) {
					own.Reads |= Adjusted
				}
				stores, parts = append(stores, user), append(parts, content)
			case instr.Op == ir.Store && user.Arg(0).Root().Instr().Has(ir.Variadic): // a list of destinations, as for Scan
				todo = append(todo, user.Arg(0).Root())
			case instr.Op == ir.Update && user.Arg(0) == todo[0]:
				parts = append(parts, part{Site: user.Arg(1)}, part{Site: user.Arg(2)})
			case isWantedField, isElement, instr.Op == ir.Box, instr.Op == ir.Move, instr.Op == ir.Slice:
				todo = append(todo, user)
			case instr.Op == ir.Closure && f.writesCaptured(user, todo[0]), isAddressKept: // anything may write to it
				own.Reads |= Other | Untraced
			case instr.Calls() && (rpc.LastName(instr.Name) == "Scan" || rpc.ReadsOneRow(instr.Name)) && user.Arg(0) != todo[0]:
				own.add(f.callReads(user, -1, ""))
			case instr.Calls() && (alloc.Name == ir.Variable || alloc.Name == ir.Struct || strings.HasPrefix(rpc.LastName(instr.Name), "Read")):
				fillers = append(fillers, user)
			}
		}
	}
	for _, filler := range fillers {
		// One that has been given contents of its own is an input of the call.
		if alloc.Name == ir.Made || !slices.ContainsFunc(stores, func(store ir.Site) bool { return store.Reg < filler.Reg }) {
			own.add(f.callReads(filler, -1, ""))
		}
	}
	return own, parts
}

func (f *Finder) writesCaptured(closure, variable ir.Site) bool {
	fn, free := f.Func(closure.Instr().Name), slices.Index(closure.Instr().Args, variable.Reg)
	return fn != nil && len(fn.Blocks) > 0 && slices.ContainsFunc(f.usersOf(ir.Site{Func: fn, Reg: ir.Reg(free)}), func(user ir.Site) bool {
		return user.Instr().Op == ir.Store && user.Arg(0).Reg == ir.Reg(free)
	})
}

func (f *Finder) usersOf(site ir.Site) []ir.Site {
	users, ok := f.users[site.Func]
	if !ok {
		users = make([][]ir.Site, len(site.Func.Instrs))
		for user := range site.Func.Sites {
			for _, arg := range user.Instr().Args {
				users[arg] = append(users[arg], user)
			}
		}
		f.users[site.Func] = users
	}
	return users[site.Reg]
}

// isConstant reports whether a package-level variable is as good as a constant: an error, a limit, a pattern or a fixed table.
func (f *Finder) isConstant(global ir.Site) bool {
	givesError := func(user ir.Site) bool { return user.Instr().Sort == ir.Error || user.Instr().Sort == ir.Fault }
	if global.Instr().Has(ir.Fixed) || slices.ContainsFunc(f.usersOf(global), givesError) {
		return true
	}
	initial, ok := f.initialValue(global.Instr().Name)
	return ok && (initial.Instr().Op == ir.Const || initial.Instr().Op == ir.Alloc && initial.Instr().Name != ir.Struct && len(f.usersOf(initial)) > 1)
}

// initialValue returns what a package-level variable of the user's is declared with, if nothing else sets it.
func (f *Finder) initialValue(global string) (ir.Site, bool) {
	store, ok := f.OnlyStore(global)
	if !ok || !store.Func.Initialiser {
		return ir.Site{}, false
	}
	return flow.Stored(store).Plain(), true
}

// placesNamed returns what the name of a field or a header says of its value.
func placesNamed(name string) Reads {
	switch {
	case rpc.IsSecret(name):
		return Secret | Credential
	case name == "PageToken" || name == "pageToken":
		return Paging
	}
	return 0
}
