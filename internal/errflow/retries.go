package errflow

import (
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// recordRetries finds loops that send the same request again for some codes and not for others.
func (f *function) recordRetries() {
	type named struct {
		test flow.Test
		at   ssa.Instruction
	}
	var subjects []ssa.Value
	tests := map[ssa.Value][]named{}
	for _, block := range f.Blocks {
		branch, ok := last(block).(*ssa.If)
		if !ok {
			continue
		}
		cond, _ := f.value(branch.Cond).(ssa.Instruction)
		for _, q := range f.questions(branch.Cond) {
			for _, test := range slices.Concat(slices.Concat(q.yes, q.no)...) {
				if test.Op != flow.CodeIs || cond == nil || slices.ContainsFunc(tests[q.subject], func(n named) bool { return n.test.Code == test.Code }) {
					continue
				}
				if tests[q.subject] == nil {
					subjects = append(subjects, q.subject)
				}
				tests[q.subject] = append(tests[q.subject], named{test, cond})
			}
		}
	}
	for _, subject := range subjects {
		call := f.repeatedCall(subject)
		if call == nil || f.repeats(call, subject, flow.Test{Code: ^catalog.OK, Family: tests[subject][0].test.Family}) {
			continue
		}
		// A loop that goes round on success too is polling: it waits for the answer to change. So is one on a ticker.
		polls := f.repeats(call, subject, flow.Test{}) || f.ticks()
		var retry *flow.Inspection
		for _, n := range tests[subject] {
			if !f.repeats(call, subject, n.test) || f.retriesProperly(call, n.test.Code) || polls && n.test.Code.OnlyFromApplications() ||
				n.test.Code == catalog.NotFound && f.waitsForever() {
				continue
			}
			if retry == nil {
				inspection := f.inspection(look{aspect: flow.ByRetry, at: n.at}, f.eval(subject).Failures())
				retry = &inspection
			}
			retry.Codes, retry.Places = append(retry.Codes, n.test.Code), append(retry.Places, f.span(n.at.Pos()))
		}
		if retry != nil {
			f.unit.out.Inspections = append(f.unit.out.Inspections, *retry)
		}
	}
}

// waitsForever reports whether only a context's end stops the function's loops, which then wait for something to appear.
func (f *function) waitsForever() bool {
	selects := false
	for instr := range f.instructions {
		if phi, ok := instr.(*ssa.Phi); ok && isBasic(phi.Type(), types.IsInteger) {
			return false
		}
		_, isSelect := instr.(*ssa.Select)
		selects = selects || isSelect
	}
	return selects
}

func (f *function) ticks() bool {
	for instr := range f.instructions {
		if call, ok := instr.(*ssa.Call); ok && (f.targetOf(call).key == "time.NewTicker" || f.targetOf(call).key == "time.Tick") {
			return true
		}
	}
	return false
}

// repeatedCall returns the RPC that an error comes from. Of several that meet in a variable, the last is the loop's own.
func (f *function) repeatedCall(subject ssa.Value) *ssa.Call {
	values, _ := f.edges(subject)
	for _, value := range slices.Backward(append([]ssa.Value{subject}, values...)) {
		if call, ok := tupleOf(f.subjectOf(value)).(*ssa.Call); ok && f.owner(call) == f && f.isRPC(call) {
			return call
		}
	}
	return nil
}

func (f *function) isRPC(call *ssa.Call) bool {
	if !f.unit.isCallback(call.Call.Signature()) || rpc.IsStreamCall(f.targetOf(call).name()) {
		return false
	}
	if side, _ := rpc.StreamOf(resultType(call, 0)); side != rpc.NoSide && len(f.targetOf(call).args) < 4 {
		return false // opening a stream sends no message
	}
	results := f.call(call)
	return results[len(results)-1].Any(flow.OfKind(flow.Downstream))
}

// repeats reports whether a call that failed with a code is made again with the same arguments.
func (f *function) repeats(call *ssa.Call, subject ssa.Value, failed flow.Test) bool {
	failure := flow.Set{{Kind: flow.Status, Code: failed.Code, Family: failed.Family}}
	if failed.Code == catalog.OK {
		failure = flow.Set{{}}
	}
	changing := f.changingBlocks(call)
	return !changing[call.Block()] && reaches(call.Block(), call.Block(), func(edge place) bool {
		if cond, holds := edge.condition(); cond != nil && len(failure.Refine(f.given(flow.Always(), subject, cond, holds))) == 0 {
			return false
		}
		return !changing[edge.to]
	})
}

// changingBlocks returns the blocks that give a call's arguments new values each time they run.
func (f *function) changingBlocks(call *ssa.Call) map[*ssa.BasicBlock]bool {
	changing, seen := map[*ssa.BasicBlock]bool{}, map[ssa.Value]bool{}
	for of, stores := range f.assignments().byStruct {
		if _, isLiteral := of.(*ssa.Alloc); !isLiteral && rpc.IsMessage(of.Type()) { // the request is edited
			for _, store := range stores {
				changing[store.Block()] = true
			}
		}
	}
	for todo := slices.Clone(f.targetOf(call).args); len(todo) > 0; todo = todo[1:] {
		v := f.value(todo[0])
		if seen[v] || rpc.IsContext(v.Type()) || f.owner(v) != f {
			continue
		}
		seen[v] = true
		inner, isCall := v.(*ssa.Call)
		switch v.(type) {
		case *ssa.Phi, *content, *ssa.Next, *ssa.Select:
			changing[v.(interface{ Block() *ssa.BasicBlock }).Block()] = true
		default:
			if isCall && inner != call && !f.isPure(f.targetOf(inner)) {
				changing[inner.Block()] = true
			}
		}
		if addr, ok := v.(*ssa.IndexAddr); ok {
			todo = append(todo, addr.Index)
		}
		if isCall {
			todo = append(todo, f.targetOf(inner).args...)
		} else if extract, ok := v.(*ssa.Extract); ok {
			todo = append(todo, extract.Tuple)
		} else if _, operands := f.readStep(v); len(operands) > 0 {
			todo = append(todo, slices.DeleteFunc(slices.Clone(operands), func(operand ssa.Value) bool { return operand == nil })...)
		}
	}
	return changing
}

var renews = regexp.MustCompile(`(?i)^(refresh|renew|reauth|login|authenticate)`)

// retriesProperly recognises the codes that a loop can retry rightly: Aborted from a fresh read, Unauthenticated with new credentials,
// DeadlineExceeded with a new deadline, and ResourceExhausted after the delay that the server asks for.
func (f *function) retriesProperly(call *ssa.Call, code catalog.Code) bool {
	inLoop := func(instr ssa.Instruction) bool {
		return instr.Block() == call.Block() || reaches(call.Block(), instr.Block(), nil) && reaches(instr.Block(), call.Block(), nil)
	}
	for instr := range f.instructions {
		other, ok := instr.(*ssa.Call)
		if !ok || other == call {
			continue
		}
		switch name := f.targetOf(other).name(); {
		case code == catalog.Aborted && f.isRPC(other),
			code == catalog.Unauthenticated && (rpc.IsContext(resultType(other, 0)) && !strings.HasPrefix(name, "With") || renews.MatchString(name)),
			code == catalog.DeadlineExceeded && (name == "WithTimeout" || name == "WithDeadline"),
			code == catalog.ResourceExhausted && (name == "Details" || f.targetOf(other).local != nil && slices.ContainsFunc(other.Call.Args, f.unit.bringsErrors) && !isBasicBool(other)):
			if inLoop(other) {
				return true
			}
		}
	}
	return false
}

func isBasicBool(v ssa.Value) bool { return v.Type().String() == "bool" }
