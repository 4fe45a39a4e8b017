package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file says what a function puts into its variables and structs.

// filled returns what is put into a variable or a collection, by stores and by calls that get its address.
func (f *Finder) filled(of part) (own local, parts []part) {
	alloc := of.Instr()
	if alloc.Name == ir.Map {
		own.Reads = Local
	}
	if alloc.Has(ir.Message) && of.field.isWhole() && strings.HasSuffix(alloc.Type, "Response") { // it is the server's work, whatever it echoes
		own.Reads = Other | Stored
	}
	var fillers, stores []ir.Site
	for todo := []part{of}; len(todo) > 0; todo = todo[1:] {
		here, wanted := todo[0].Site, todo[0].field
		for _, user := range f.usersOf(here) {
			instr := user.Instr()
			isElement := instr.Op == ir.IndexAddr && user.Arg(0) == here && (alloc.Has(ir.Variadic) || !here.Instr().Has(ir.Variadic))
			isBoxedAndStored := instr.Op == ir.Store && !alloc.Has(ir.Message) && here.Instr().Sort == ir.Any
			isAddressKept := alloc.Name == ir.Variable && (isBoxedAndStored || instr.Op == ir.Append)
			switch {
			case instr.Op == ir.Store && user.Arg(0) == here:
				if !of.field.isWhole() && here != of.Site {
					own.Reads |= endsReplaced(user, user.Arg(1))
				}
				stores, parts = append(stores, user), append(parts, part{user.Arg(1), wanted})
			case instr.Op == ir.Store && user.Arg(0).Root().Instr().Has(ir.Variadic): // a list of destinations, as for Scan
				todo = append(todo, part{Site: user.Arg(0).Root()})
			case instr.Op == ir.Update && user.Arg(0) == here:
				parts = append(parts, part{Site: user.Arg(1)}, part{Site: user.Arg(2)})
			case instr.Op == ir.FieldAddr && wanted.includes(instr.Name):
				todo = append(todo, part{user, wanted.rest()})
			case isElement, instr.Op == ir.Box, instr.Op == ir.Move, instr.Op == ir.Slice:
				todo = append(todo, part{user, wanted})
			case instr.Op == ir.Closure && f.writesCaptured(user, here), isAddressKept: // anything may write to it
				own.Reads |= Other | Untraced
			case instr.Calls() && (rpc.LastName(instr.Name) == "Scan" || rpc.ReadsOneRow(instr.Name)) && user.Arg(0) != here:
				own.add(f.callReads(user, -1, path{}))
			case instr.Calls() && (alloc.Name == ir.Variable || alloc.Name == ir.Struct || strings.HasPrefix(rpc.LastName(instr.Name), "Read")):
				fillers = append(fillers, user)
			}
		}
	}
	for _, filler := range fillers {
		own.Reads |= f.endsSetBy(filler, of.field[0])
		// One that has been given contents of its own is an input of the call.
		if alloc.Name == ir.Made || !slices.ContainsFunc(stores, func(store ir.Site) bool { return store.Reg < filler.Reg }) {
			own.add(f.callReads(filler, -1, path{}))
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

// argument includes what the function has put into a struct's fields before a call or a return hands the struct on.
func (f *Finder) argument(call ir.Site, arg part) (reads local) {
	reads.add(f.reads(arg))
	for reg := ir.Reg(0); reg < call.Reg && !arg.Instr().Sort.Scalar() && arg.Instr().Op != ir.Alloc; reg++ {
		store := ir.Site{Func: call.Func, Reg: reg}
		if store.Instr().Op != ir.Store || store.Arg(0).Instr().Op != ir.FieldAddr || store.Arg(1).Instr().Sort == ir.Function || !samePath(store.Arg(0).Root(), arg.Site) {
			continue
		}
		outermost := store.Arg(0)
		for outermost.Arg(0).Instr().Op == ir.FieldAddr {
			outermost = outermost.Arg(0)
		}
		switch field := outermost.Instr().Name; {
		case field == arg.field[0] && outermost == store.Arg(0) && store.Dominates(call):
			reads = local{}
			fallthrough
		case arg.field.includes(field):
			reads.add(f.reads(part{Site: store.Arg(1)}))
			reads.Reads |= endsReplaced(store, store.Arg(1))
		}
	}
	return reads
}

// samePath reports whether two values are the same field of the same variable, as req.Order is each time it is written.
func samePath(a, b ir.Site) bool {
	x, y := a.Instr(), b.Instr()
	selects := x.Op == ir.Load || x.Op == ir.FieldAddr || x.Op == ir.Compute && strings.HasPrefix(x.Name, "Get")
	return a == b || selects && x.Op == y.Op && x.Name == y.Name && samePath(a.Arg(0), b.Arg(0))
}
