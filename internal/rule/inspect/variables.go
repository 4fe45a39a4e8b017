package inspect

import (
	"cmp"
	"slices"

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
func (in *Inspector) held(address, at ir.Site) ir.Site {
	found := in.accessesOf(at.Func)[pathOf(address)]
	upTo := func(accesses []ir.Site, reg ir.Reg) int {
		count, _ := slices.BinarySearchFunc(accesses, reg+1, func(access ir.Site, reg ir.Reg) int { return cmp.Compare(access.Reg, reg) })
		return count
	}
	loads := found.loads[:upTo(found.loads, at.Reg)]
	count := upTo(found.writes, at.Reg)
	for count > 0 && found.writes[count-1].BlockEnd().Instr().Op == ir.Return && found.writes[count-1].Block() != at.Block() {
		count-- // a return sets a named result, on a way that does not lead here
	}
	if count > 0 {
		last := found.writes[count-1]
		if _, stored := written(last); last.Dominates(at) {
			return stored
		}
		loads = loads[upTo(loads, last.Reg):]
	} else if closures := in.Closures(at.Func.Key); int(address.Reg) < at.Func.Free && len(closures) == 1 {
		if outer := in.held(closures[0].Arg(int(address.Reg)), closures[0]); outer.Valid() {
			return outer
		}
	}
	if len(loads) == 0 {
		return ir.Site{}
	}
	return loads[0]
}

// written takes a store, or a call of errors.As.
func written(write ir.Site) (address, stored ir.Site) {
	if write.Instr().Op == ir.Store {
		return write.Arg(0), write.Arg(1)
	}
	return write.Arg(1), write.Arg(0)
}

// accesses are those of one address in a function, in order.
type accesses struct{ loads, writes []ir.Site }

func (in *Inspector) accessesOf(fn *ir.Func) map[path]accesses {
	byPath := in.accesses[fn]
	if byPath != nil {
		return byPath
	}
	byPath = map[path]accesses{}
	for site := range fn.Sites {
		switch instr := site.Instr(); {
		case instr.Op == ir.Load:
			at := pathOf(site.Arg(0))
			byPath[at] = accesses{append(byPath[at].loads, site), byPath[at].writes}
		case instr.Op == ir.Store, instr.Op == ir.Call && len(instr.Args) == 2 && rpc.FuncOf(instr.Name).Role == rpc.TestsAs:
			address, _ := written(site)
			at := pathOf(address)
			byPath[at] = accesses{byPath[at].loads, append(byPath[at].writes, site)}
		}
	}
	in.accesses[fn] = byPath
	return byPath
}

// path is the same for two mentions of one field, as in s.last.err.
type path struct {
	root   ir.Reg
	fields string
}

func pathOf(address ir.Site) (p path) {
	for op := address.Instr().Op; op == ir.FieldAddr || op == ir.Load; op = address.Instr().Op {
		p.fields, address = p.fields+" "+rpc.LastName(address.Instr().Name), address.Arg(0)
	}
	p.root = address.Reg
	return p
}
