package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file finds the failures that a check on their way rules out, for sure or probably.

// IsRuledOut reports whether the failure can't happen on this way: a caller has made the same check, or has parsed the
// same field, or the query that would find no row always has one.
func (f *Failure) IsRuledOut() bool {
	if f.asksAgain() || f.contradictsCaller() || f.NeedsImpossibleNil() {
		return true
	}
	if f.Guard.Form == Answer && len(f.From()) > 0 {
		return f.AnswersOnly(func(from *Failure) bool { return from.Guard.Form != Answer && from.IsRuledOut() }) || f.answersImpossibleAbsence()
	}
	switch {
	case f.How == solve.Failed && !f.mayFindNothing() && slices.ContainsFunc(f.Sentinels(), func(key string) bool { return rpc.MeaningOf(key) == rpc.Absent }):
		return true
	case f.Guard.Form == Check && f.Guard.Empty && isNeverEmpty(f.At.Site):
		return true
	case !f.Guard.Reads.OnlyRequest(), f.How != solve.Failed && !f.Guard.Empty:
		return false
	}
	return f.hasPassed(f.isExcludedBy)
}

// answersImpossibleAbsence reports whether the branch is for a missing row alone, of a statement that misses none.
func (f *Failure) answersImpossibleAbsence() bool {
	isOfOther := func(test Test) bool { return test.Holds && f.finder.meaningOf(test.Key) != NotFound }
	return f.Guard.Recognises() && !f.Guard.RecognisesText() && !slices.ContainsFunc(f.Guard.Tests, isOfOther) &&
		f.AnswersOnly(func(from *Failure) bool { return from.How == solve.Failed && !from.mayFindNothing() })
}

// asksAgain reports whether the failure answers a call of the user's that takes only the context, and that has succeeded
// on the way here, as one does that gets the current user or revision.
func (f *Failure) asksAgain() bool {
	failed := f.Guard.Failed
	if !failed.Valid() || failed.Instr().Op != ir.Call || !f.finder.IsOwn(rpc.PackageOf(failed.Instr().Name)) || !takesOnlyContext(failed) {
		return false
	}
	isOrCalls := func(call ir.Site) bool {
		return call.Instr().Callee() == failed.Instr().Name || slices.ContainsFunc(f.finder.Calls(failed.Instr().Name), func(inner ir.Site) bool {
			return inner.Func.Key == call.Instr().Callee() && inner.Block() == &inner.Func.Blocks[0]
		})
	}
	return f.hasPassed(func(test passedTest) bool {
		return test.inCaller && test.succeeded.Valid() && isOrCalls(test.succeeded)
	})
}

// contradictsCaller reports whether the failure needs a method with no arguments to answer otherwise than it has just
// answered the caller, which has passed on the same receiver.
func (f *Failure) contradictsCaller() bool {
	guard := f.At.Site.Guard()
	if f.Guard.Form != Check || guard == nil || len(guard.Tests) != 1 {
		return false
	}
	asked := ir.Site{Func: f.At.Site.Func, Reg: guard.Tests[0].Cond}
	call, ok := f.At.Outer()
	if !ok || asked.Instr().Op != ir.Call || len(asked.Instr().Args) != 1 || pointerTo(asked.Arg(0)).Reg != 0 || !call.Site.Instr().Has(ir.OnReceiver) {
		return false
	}
	return f.hasPassed(func(test passedTest) bool {
		return test.cond.Func == call.Site.Func && test.cond.Instr().Callee() == asked.Instr().Name &&
			test.Holds != guard.Tests[0].Holds && pointerTo(test.cond.Arg(0)) == pointerTo(call.Site.Arg(0))
	})
}

// pointerTo looks through the copy that a method with a value receiver is given.
func pointerTo(receiver ir.Site) ir.Site {
	if receiver.Instr().Op == ir.Load {
		return receiver.Arg(0)
	}
	return receiver
}

// isExcludedBy reports whether a test that a caller has passed is the one that the failure needs to fail.
func (f *Failure) isExcludedBy(test passedTest) bool {
	parsed, call := test.succeeded, test.call
	switch {
	case !test.inCaller:
		return false
	case f.How != solve.Failed:
		passed := f.finder.guardOf(test.cond, !test.Holds, call)
		return passed.Empty && passed.Reads.OnlyRequest() && passed.Name != "" && fieldOf(passed.Name) == fieldOf(f.Guard.Name)
	case !parsed.Valid() || parsed.Instr().Callee() != f.Site.Instr().Callee():
		return false
	}
	for i := range parsed.Instr().Args {
		before, here := f.finder.nameOf(parsed.Arg(i), call, false), f.finder.nameOf(f.Site.Arg(i), f.Call, false)
		if fieldOf(before) != fieldOf(here) || before == "" && parsed.Arg(i).Instr().Name != f.Site.Arg(i).Instr().Name {
			return false
		}
	}
	return true
}

// isNeverEmpty recognises the body of
//
//	if len(strings.Split(text, "/")) == 0
func isNeverEmpty(site ir.Site) bool {
	if site.Guard() == nil || len(site.Guard().Tests) != 1 {
		return false
	}
	cond := ir.Site{Func: site.Func, Reg: site.Guard().Tests[0].Cond}
	if cond.Instr().Op != ir.Compare || cond.Arg(0).Instr().Op != ir.Len || cond.Arg(0).Arg(0).Instr().Callee() != "strings.Split" {
		return false
	}
	separator, _ := cond.Arg(0).Arg(0).Arg(1).Text()
	return separator != ""
}

// MayBeChecked reports whether a caller has looked at the same part of the request in a way that may rule the failure
// out: with a validator, with a function of its own that is given nothing else, or with a condition.
func (f *Failure) MayBeChecked() bool {
	for place, ok := f.At.Outer(); ok; place, ok = place.Outer() {
		for reg := range place.Site.Reg {
			if earlier := (ir.Site{Func: place.Site.Func, Reg: reg}); earlier.Instr().Calls() && f.mayBeCheckedBy(earlier, place.Call) {
				return true
			}
		}
	}
	return f.IsCheckedByField()
}

func (f *Failure) mayBeCheckedBy(call ir.Site, stack *solve.Call) bool {
	instr, isOwn := call.Instr(), f.finder.bodyOf(call) != nil
	if instr.Sort == ir.Bool && instr.Op == ir.Call && isOwn {
		given := f.finder.argumentsOf(call, stack)
		return given.OnlyRequest() && given.sharesField(f.Inputs())
	}
	if !call.CanFail() {
		return false
	}
	given := f.finder.argumentsOf(call, stack)
	isOfOtherFields := given.OnlyRequest() && given.Has(anyField) && f.Inputs().Has(anyField) && !given.sharesField(f.Inputs())
	isValidator := rpc.FuncOf(instr.Callee()).Role == rpc.Validates || rpc.IsValidatorName(rpc.LastName(instr.Callee()))
	return !isOfOtherFields && (isValidator || isOwn && !contextOf(call).Valid() && given.OnlyRequest())
}

// IsCheckedByField reports whether a caller has had a condition on the field that the failure's guard reads.
func (f *Failure) IsCheckedByField() bool {
	innermost, _, _ := strings.Cut(f.Guard.Name, " ") // page != nil && page.Size == 0 is about Size
	for place, ok := f.At.Outer(); ok && innermost != ""; place, ok = place.Outer() {
		for reg := range place.Site.Reg {
			earlier := ir.Site{Func: place.Site.Func, Reg: reg}
			if earlier.Instr().Op == ir.If && fieldOf(f.finder.nameOf(earlier.Arg(0), place.Call, false)) == fieldOf(innermost) {
				return true
			}
		}
	}
	return false
}

// fieldOf returns the same for a field and its getter.
func fieldOf(name string) string { return strings.TrimSuffix(strings.TrimPrefix(name, "Get"), "()") }

// Escapes reports whether a failure that this one answers gets past the tests of its branch, and those on the way there.
// The errors of a parser or a validator may all be of the type that it declares for them.
func (f *Failure) Escapes(from *Failure) bool {
	if from.IsContext() {
		return !f.followsLiveContext()
	}
	judges := from.Value.Open || rpc.FuncOf(from.Note).Role == rpc.Validates || rpc.IsValidatorName(rpc.LastName(from.Note))
	if from.How != solve.Failed || !judges {
		return true
	}
	tests := slices.Clip(f.Guard.Tests)
	for call := from.Call; call != nil && call != f.At.Call; call = call.Caller {
		if call.Exit.Valid() {
			tests = append(tests, f.finder.answerAt(call.Exit, call, false).Tests...)
		}
	}
	return !slices.ContainsFunc(tests, func(test Test) bool {
		return !test.Holds && rpc.PackageOf(test.Key) == rpc.PackageOf(from.Note)
	})
}

// SparesEndedStream reports whether the branch that answers a stream's failure has dealt with the call's end already.
func (f *Failure) SparesEndedStream(from *Failure) bool {
	if !from.Value.Is(value.Transport) {
		return false
	}
	test := f.liveContextTest()
	return test.Valid() && test.Func == from.Site.Func && from.Site.Dominates(test)
}

// followsLiveContext reports whether the failure is made after a context's Err has been found nil.
func (f *Failure) followsLiveContext() bool { return f.liveContextTest().Valid() }

func (f *Failure) liveContextTest() ir.Site {
	for place, ok := f.Place, true; ok; place, ok = place.Outer() {
		for _, test := range place.Site.Tests() {
			cond := ir.Site{Func: place.Site.Func, Reg: test.Cond}
			if cond.ProvesFailure(!test.Holds) && rpc.FuncOf(cond.Arg(0).Instr().Callee()).Role == rpc.ContextErr {
				return cond
			}
		}
		if place.Site == f.At.Site {
			break
		}
	}
	return ir.Site{}
}
