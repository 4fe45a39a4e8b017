package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// This file walks back through a function from a value to all that it is made from.

// part is a register, or one field of the struct that it is or points to.
type part struct {
	ir.Site
	field path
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
		made, _ := todo[0].Producer()
		reads.add(own)
		reads.Reads |= endsAvoided(made)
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
		if !of.field.isWhole() && !rpc.IsSecret(rpc.LastName(of.field[0])) { // token.UserID is no token
			own.Reads &^= Secret
		}
		return own, append(f.setEarlier(site), part{site.Arg(0), of.field.inside(instr.Name)})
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
		own = f.controlling(site)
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
