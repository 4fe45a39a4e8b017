package inspect

import (
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// MayComeFrom reports whether an error can be, or be made from, the result of an instruction that matches. It follows
// returns and arguments with no regard to paths, which costs far less than a Source and rules out most errors.
func (in *Inspector) MayComeFrom(subject ir.Site, matches func(ir.Site) bool) bool {
	seen := map[ir.Site]bool{}
	for todo := []ir.Site{subject}; len(todo) > 0; todo = todo[1:] {
		site := in.Resolve(todo[0])
		if seen[site] {
			continue
		}
		seen[site] = true
		producer, index := site.Producer()
		if matches(producer) {
			return true
		}
		for _, operand := range Operands(producer) {
			if isError(operand) {
				todo = append(todo, operand)
			}
		}
		if producer.Instr().Op == ir.Load && site.Instr().Sort == ir.Error {
			todo = append(todo, in.Sources(site)...)
		} else if producer.Instr().Calls() {
			todo = append(todo, in.Returned(producer, index)...)
		}
	}
	return false
}

// Returned returns what the functions that a call can reach return for one of its results.
func (in *Inspector) Returned(call ir.Site, index int) (results []ir.Site) {
	callees, _ := in.Callees(call)
	for _, fn := range callees {
		for _, block := range fn.Blocks {
			if ret := (ir.Site{Func: fn, Reg: block.End - 1}); ret.Instr().Op == ir.Return && index < len(ret.Instr().Args) {
				results = append(results, ret.Returned(index))
			}
		}
	}
	return results
}

// IsClientCall reports whether an instruction calls a generated client's method, or a function with the signature of one.
func (in *Inspector) IsClientCall(call ir.Site) bool {
	instr := call.Instr()
	if instr.Has(ir.ClientCall) || instr.Callee() == "" {
		return instr.Has(ir.ClientCall)
	}
	method := rpc.LastName(instr.Callee())
	_, _, generated := in.Called(strings.TrimSuffix(instr.Callee(), "."+method), method)
	return generated
}

// CrossesWire reports whether an instruction is the call of a client or of a stream.
func (in *Inspector) CrossesWire(call ir.Site) bool {
	return in.IsClientCall(call) || call.Instr().Has(ir.OnReceiver) && call.Arg(0).Instr().Side != rpc.NoSide
}

// MayBeRemote is the cheap test that comes before asking whether a Source has remote errors.
func (in *Inspector) MayBeRemote(subject ir.Site) bool {
	return in.MayComeFrom(subject, in.CrossesWire)
}

// MayBeOnlyRemote is the same for a Source with no plain errors. It spares running a whole program below a helper,
// since any such program makes some.
func (in *Inspector) MayBeOnlyRemote(subject ir.Site) bool {
	if call, _ := subject.Producer(); in.CrossesWire(call) {
		return true
	}
	return !in.MayComeFrom(subject, func(site ir.Site) bool {
		role := rpc.FuncOf(site.Instr().Callee()).Role
		return role == rpc.MakesPlain || role == rpc.Formats && !TakesError(site)
	}) && in.MayBeRemote(subject)
}
