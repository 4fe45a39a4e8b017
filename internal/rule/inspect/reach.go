package inspect

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// question asks whether a register's error can come from the instructions that a name stands for.
type question struct {
	site ir.Site
	name string
}

// MayComeFrom reports whether an error can be, or be made from, the result of an instruction that matches. It follows
// returns and arguments with no regard to paths, which costs far less than a Source and rules out most errors.
// The answers are remembered under the name, which must stand for one predicate.
func (in *Inspector) MayComeFrom(subject ir.Site, name string, matches func(ir.Site) bool) bool {
	subject = in.Resolve(subject)
	reachedFrom := map[ir.Site]ir.Site{subject: {}}
	for todo := []ir.Site{subject}; len(todo) > 0; todo = todo[1:] {
		site := todo[0]
		answer, known := in.comesFrom[question{site, name}]
		if producer, _ := site.Producer(); answer || !known && matches(producer) {
			for ; site.Valid(); site = reachedFrom[site] {
				in.comesFrom[question{site, name}] = true
			}
			return true
		}
		if known {
			continue
		}
		for _, earlier := range in.madeFrom(site) {
			earlier = in.Resolve(earlier)
			if _, seen := reachedFrom[earlier]; !seen {
				reachedFrom[earlier], todo = site, append(todo, earlier)
			}
		}
	}
	for site := range reachedFrom {
		in.comesFrom[question{site, name}] = false
	}
	return false
}

func (in *Inspector) madeFrom(site ir.Site) []ir.Site {
	producer, index := site.Producer()
	earlier := slices.DeleteFunc(Operands(producer), func(operand ir.Site) bool { return !isError(operand) })
	switch {
	case producer.Instr().Op == ir.Load && site.Instr().Sort == ir.Error:
		return append(earlier, in.Sources(site)...)
	case producer.Instr().Calls():
		return append(earlier, in.Returned(producer, index)...)
	}
	return earlier
}

// Returned returns what the functions that a call can reach return for one of its results.
func (in *Inspector) Returned(call ir.Site, index int) (results []ir.Site) {
	callees, _ := in.Callees(call)
	for _, fn := range callees {
		for ret := range fn.Ends(ir.Return) {
			if index < len(ret.Instr().Args) {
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
	return in.MayComeFrom(subject, "the wire", in.CrossesWire)
}

// MayBeOnlyRemote is the same for a Source with no plain errors. It spares running a whole program below a helper,
// since any such program makes some.
func (in *Inspector) MayBeOnlyRemote(subject ir.Site) bool {
	if call, _ := subject.Producer(); in.CrossesWire(call) {
		return true
	}
	return !in.MayComeFrom(subject, "a plain error", func(site ir.Site) bool {
		role := rpc.FuncOf(site.Instr().Callee()).Role
		return role == rpc.MakesPlain || role == rpc.Formats && !TakesError(site)
	}) && in.MayBeRemote(subject)
}
