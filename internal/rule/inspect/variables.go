package inspect

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Resolve looks through copies and variables. Two registers that hold the same value resolve to the same one.
func (in *Inspector) Resolve(site ir.Site) ir.Site {
	for {
		if site = site.Plain(); site.Instr().Op != ir.Load || site.Instr().Name == ir.Channel {
			return site
		}
		held := in.held(site.Arg(0), site)
		if !held.Valid() || held == site {
			return site
		}
		site = held
	}
}

// held returns what an address holds at an instruction: the value that is sure to have been written last, or else the
// first load since the last write. A variable that a closure only reads holds what it did when the closure was made.
func (in *Inspector) held(address, at ir.Site) (held ir.Site) {
	written := false
	for _, access := range in.accessesOf(at.Func) {
		if access.Reg > at.Reg {
			break
		}
		target, stored := access.Arg(0), ir.Site{}
		switch op := access.Instr().Op; op {
		case ir.Store:
			stored = access.Arg(1)
		case ir.Call: // errors.As
			target, stored = access.Arg(1), access.Arg(0)
		default:
		}
		switch {
		case !sameAddress(target, address):
		case stored.Valid() && access.Dominates(at):
			held, written = stored, true
		case stored.Valid():
			held, written = ir.Site{}, true
		case !held.Valid():
			held = access
		}
	}
	if closures := in.Closures(at.Func.Key); !written && int(address.Reg) < at.Func.Free && len(closures) == 1 {
		if outer := in.held(closures[0].Arg(int(address.Reg)), closures[0]); outer.Valid() {
			return outer
		}
	}
	return held
}

func (in *Inspector) accessesOf(fn *ir.Func) []ir.Site {
	accesses, ok := in.accesses[fn]
	if !ok {
		for site := range fn.Sites {
			instr := site.Instr()
			if instr.Op == ir.Load || instr.Op == ir.Store || instr.Op == ir.Call && len(instr.Args) == 2 && rpc.FuncOf(instr.Name).Role == rpc.TestsAs {
				accesses = append(accesses, site)
			}
		}
		in.accesses[fn] = accesses
	}
	return accesses
}

// sameAddress also recognises two mentions of one field, as in s.last.err.
func sameAddress(a, b ir.Site) bool {
	x, y := a.Instr(), b.Instr()
	return a == b || x.Op == y.Op && x.Name == y.Name && (x.Op == ir.FieldAddr || x.Op == ir.Load) && sameAddress(a.Arg(0), b.Arg(0))
}
