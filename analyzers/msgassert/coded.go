package msgassert

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/inspect"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file says whether a test asserts an error's code.

func (t tests) isCoded(subject ir.Site) bool {
	return slices.ContainsFunc(t.About(subject), func(check inspect.Check) bool {
		switch check.Part {
		case inspect.Text:
			return t.spellsCode(check)
		case inspect.Identity:
			return t.mayHaveStatus(check.Against)
		default:
			return check.Part != inspect.Details
		}
	})
}

// spellsCode reports whether a pattern has the code in it, as the whole text of a status does.
func (t tests) spellsCode(check inspect.Check) bool {
	pattern := t.Pattern(check.Against)
	if rpc.SpellsCode(pattern.Words) || slices.ContainsFunc(pattern.Quoted, t.mayHaveStatus) {
		return true
	}
	// A pattern that is not constant comes from a table, whose rows are among the test's strings.
	for key := check.At.Func.Key; pattern.Variable && t.Func(key) != nil; key = key[:max(0, strings.LastIndexByte(key, '$'))] {
		for site := range t.Func(key).Sites {
			if text, ok := site.Text(); ok && rpc.SpellsCode(text) {
				return true
			}
		}
	}
	return false
}

// mayHaveStatus is false for a sentinel that is known to be plain, whose text and identity say nothing of a code.
func (t tests) mayHaveStatus(expected ir.Site) bool {
	return expected.Global() == "" || slices.ContainsFunc(t.Source(expected).All(), func(f *solve.Failure) bool { return !f.Value.Is(value.Plain) })
}

// wasCodedEarlier recognises a test that asserts the code of a request, and then sends the same again for its wording.
func (t tests) wasCodedEarlier(subject ir.Site) bool {
	call, index := subject.Producer()
	request := t.requestOf(call)
	if !request.Valid() {
		return false
	}
	for reg := call.Reg - 1; reg >= 0; reg-- {
		switch earlier := (ir.Site{Func: call.Func, Reg: reg}); {
		case earlier.Instr().Op == ir.Store && earlier.Arg(0).Root().Instr().Has(ir.Message): // it may be another request by now
			return false
		case earlier.Instr().Callee() == call.Instr().Callee() && t.requestOf(earlier) == request && earlier.Dominates(call) && t.isCoded(earlier.Result(index)):
			return true
		}
	}
	return false
}

func (t tests) requestOf(call ir.Site) ir.Site {
	for i := 0; call.Instr().Callee() != "" && i < len(call.Instr().Args); i++ {
		if call.Arg(i).Instr().Has(ir.Message) {
			return t.Resolve(call.Arg(i))
		}
	}
	return ir.Site{}
}
