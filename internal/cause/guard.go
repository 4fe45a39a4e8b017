package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// Form is the sort of condition that led to a failure.
type Form uint8

// The forms.
const (
	Unguarded Form = iota
	Answer         // another error
	Check          // a comparison, or a predicate
	Miss           // a lookup found nothing
	Hit            // a lookup found something
	Done           // a context ended
	Recovered      // a panic was recovered
	Input          // a library's function failed; Guard.Reads are its arguments
)

// Guard is the condition that led to a failure.
type Guard struct {
	Form Form
	// Reads is what the condition read, and Within what the conditions around it did.
	Reads, Within Reads
	// Args is what the call that failed was given, besides its receiver.
	Args Reads
	// Keyed says that a library's function was given part of the request, and not only what has been looked up by one.
	Keyed bool
	// Failed is that call.
	Failed ir.Site
	// Name is the predicate, or the fields and getters, that the condition is about.
	Name string
	// Bounds marks a check of a range or for an empty value, as opposed to one for a particular value. Empty marks the latter.
	Bounds, Empty bool
	// OfProgram marks a test for nil or for a type, and OfType the latter.
	OfProgram, OfType bool
	// OfContext marks a test of whether the context holds a value.
	OfContext bool
	// OfOwner marks a record that the request names and that has been found to differ from the caller, and OfState one
	// that is not in some particular state.
	OfOwner, OfState bool
	// OfRole marks a signed-in user who has been found to lack some role.
	OfRole bool
	// Caller is the function that found nothing though it was given only the context, as one for the current user does.
	Caller string
	// Indirect says that a condition on something else lies between the tests of the error and the failure.
	Indirect bool
	// Tests are what the branch has asked of the error that it answers, besides whether it is nil.
	Tests []Test
}

// Recognises reports whether the branch has found the error to be a particular one.
func (g Guard) Recognises() bool {
	return slices.ContainsFunc(g.Tests, func(t Test) bool { return t.Holds && (t.Key != "" || t.OfCode) })
}

// RecognisesText reports whether it has done so by the error's text.
func (g Guard) RecognisesText() bool {
	return slices.ContainsFunc(g.Tests, func(t Test) bool { return t.Holds && t.InText })
}

// Sorts reports whether the branch has told the error from particular others.
func (g Guard) Sorts() bool {
	return slices.ContainsFunc(g.Tests, func(t Test) bool { return t.Key != "" || t.OfCode })
}

// GuardAt returns the condition that leads to a place. Answers says whether a failure had been tested on the way.
func (f *Finder) GuardAt(site ir.Site, call *solve.Call, answers bool) (guard Guard) {
	written := site.Guard()
	if written == nil {
		written = &ir.Guard{}
	}
	byValue := slices.DeleteFunc(slices.Clone(written.Tests), func(test ir.Test) bool { return f.subjectOf(site.Func, test) != ir.None })
	if answers && (!written.Explicit || len(byValue) < len(written.Tests)) {
		return f.answerAt(site, call, len(byValue) > 0 && written.Explicit && !TakesEveryFailure(site))
	}
	if match, ok := soughtBefore(site); ok {
		return Guard{Form: Miss, Reads: f.ReadsAt(match, call), Name: searched}
	}
	if len(byValue) == 0 {
		return f.hitOf(site, call)
	}
	for i, test := range byValue {
		one := f.guardOf(ir.Site{Func: site.Func, Reg: test.Cond}, test.Holds, call)
		if i > 0 && one.Form != guard.Form {
			one.Form = Check
		}
		first := i == 0
		guard.Bounds = one.Bounds && (first || guard.Bounds)
		guard.Empty = one.Empty && (first || guard.Empty)
		guard.OfProgram = one.OfProgram && (first || guard.OfProgram)
		guard.OfType = one.OfType && (first || guard.OfType)
		if guard.OfRole = one.OfRole && len(byValue) == 1; one.Caller != "" && areAlternatives(site) {
			guard.Caller = one.Caller
		}
		guard.OfOwner, guard.OfState = guard.OfOwner || one.OfOwner, one.OfState && (first || guard.OfState)
		guard.OfContext = one.OfContext && (first || guard.OfContext)
		guard.Form, guard.Reads, guard.Name = one.Form, guard.Reads|one.Reads, strings.TrimSpace(guard.Name+" "+one.Name)
	}
	for outer := written.Outer; outer > 0; outer = site.Func.Guards[outer-1].Outer {
		for _, test := range site.Func.Guards[outer-1].Tests {
			if test.Subject == ir.None {
				guard.Within |= f.ReadsAt(ir.Site{Func: site.Func, Reg: test.Cond}, call)
			}
		}
	}
	return guard
}

// TakesEveryFailure reports whether a branch's condition is a list of alternatives, of which one is that an error is not nil:
//
//	if err != nil || order == nil {
func TakesEveryFailure(site ir.Site) bool {
	return areAlternatives(site) && slices.ContainsFunc(site.Guard().Tests, func(test ir.Test) bool {
		return test.Subject != ir.None && ir.Site{Func: site.Func, Reg: test.Cond}.ProvesFailure(test.Holds)
	})
}

// areAlternatives reports whether each test of an instruction's guard leads to it without the others.
func areAlternatives(site ir.Site) bool {
	fn, tests := site.Func, site.Guard().Tests
	body := slices.IndexFunc(fn.Blocks, func(block ir.Block) bool { return block.Guard == site.Block().Guard })
	isStep := func(test ir.Test) bool { return !slices.Contains(fn.Blocks[fn.BlockOf(test.Cond)].Succs, body) }
	return len(tests) == 1 || !slices.ContainsFunc(tests, isStep)
}

func (f *Finder) answerAt(site ir.Site, call *solve.Call, indirect bool) Guard {
	guard, tested := Guard{Form: Answer, Indirect: indirect}, ir.Site{Func: site.Func, Reg: site.Block().Tested}
	if tested.Reg == ir.None {
		return guard
	}
	between := false
	for _, test := range site.Tests() {
		subject := f.subjectOf(site.Func, test)
		if subject == ir.None {
			between = between || !guard.Recognises()
			continue
		}
		asked, ok := f.question(ir.Site{Func: site.Func, Reg: test.Cond}, test.Holds)
		if ok && f.isSameError(ir.Site{Func: site.Func, Reg: subject}, tested) {
			guard.Tests = append(guard.Tests, asked)
		} else if site.Guard() != nil && site.Guard().Explicit && slices.Contains(site.Guard().Tests, test) && f.succeededBy(site.Func, test).Valid() {
			between = true // the branch is for the success of a later call
		}
	}
	guard.Indirect = indirect || between && guard.Recognises()
	if failed, _ := f.assigned(tested).Producer(); failed.Instr().Calls() {
		guard.Args, guard.Failed = f.argumentsOf(failed, call), failed
	}
	return guard
}

// argumentsOf returns what a call is given, besides its receiver and its context.
func (f *Finder) argumentsOf(site ir.Site, call *solve.Call) Reads {
	var args local
	for i := range site.Instr().Args {
		if arg := site.Arg(i); arg.Instr().Sort != ir.Context && (i > 0 || !site.Instr().Has(ir.OnReceiver) && site.Instr().Op != ir.CallValue) {
			args.add(f.argument(site, part{Site: arg}))
		}
	}
	return f.bind(args, site.Func, call)
}

// SameVariable reports whether two values are one, or are read from one variable.
func SameVariable(a, b ir.Site) bool {
	return a == b || a.Instr().Op == ir.Load && b.Instr().Op == ir.Load && a.Arg(0) == b.Arg(0)
}

// isSameError is SameVariable, unless a call has set the variable anew between the two.
func (f *Finder) isSameError(earlier, later ir.Site) bool {
	call, _ := f.assigned(later).Producer()
	isSetAnew := earlier != later && call.Instr().Calls() && earlier.Reg < call.Reg && earlier.Dominates(call)
	return SameVariable(earlier, later) && !isSetAnew
}

// assigned looks through a load of a variable to the value that was last stored in it, if that is on the same way.
func (f *Finder) assigned(site ir.Site) ir.Site {
	if site.Instr().Op == ir.Load && site.Arg(0).Instr().Op != ir.Global {
		for _, user := range slices.Backward(f.usersOf(site.Arg(0))) {
			if user.Instr().Op == ir.Store && user.Dominates(site) {
				return user.Arg(1)
			}
		}
	}
	return site
}

// guardOf describes one condition that is not about an error.
func (f *Finder) guardOf(cond ir.Site, holds bool, call *solve.Call) Guard {
	if channel, ok := cond.SelectedChannel(); ok {
		if holds && channel.Instr().Callee() == "context.Context.Done" {
			return Guard{Form: Done, Reads: f.ReadsAt(channel.Arg(0), call)}
		}
		return Guard{Form: Check, Reads: Other}
	}
	guard := Guard{Form: Check, Reads: f.ReadsAt(cond, call), Name: f.nameOf(cond, call, true), OfContext: f.findsContextBare(cond, holds)}
	found, _ := cond.Producer()
	switch instr := cond.Instr(); {
	case instr.Op == ir.Compare:
		equality := instr.Name == "==" || instr.Name == "!="
		guard.Empty = equality && cond.Arg(1).IsBlank() && holds == (instr.Name == "==")
		guard.Bounds, guard.OfProgram = guard.Empty || !equality, cond.ComparesNil()
		if found, _ = f.assigned(cond.Arg(0)).Producer(); !cond.ComparesNil() {
			left, right := f.ReadsAt(cond.Arg(0), call), f.ReadsAt(cond.Arg(1), call)
			differs := equality && holds == (instr.Name == "!=")
			guard.OfOwner = differs && (isOwnerOf(left, right) || isOwnerOf(right, left))
			guard.OfRole = differs && isRoleOfCaller(left, guard.Name) && !cond.Arg(1).IsBlank()
			guard.OfState = differs && !cond.Arg(1).IsBlank() && left.Has(ByRequest) && left.Has(Stored) && !right.Any() && namesState(guard.Name)
			return guard
		}
		holds = cond.ProvesFailure(holds)
	case instr.Calls():
		if instr.Name == "slices.Contains" {
			guard.OfRole = !holds && isRoleOfCaller(f.ReadsAt(cond.Arg(0), call), f.nameOf(cond.Arg(0), call, false))
		}
		if holds {
			guard.Name = affirmed + guard.Name
			guard.Empty = len(instr.Args) == 1 && asksIfEmpty(rpc.LastName(instr.Callee()))
		}
		return guard
	}
	if instr := found.Instr(); instr.Calls() && f.IsOwn(rpc.PackageOf(instr.Callee())) && !holds && takesOnlyContext(found) {
		guard.Caller = instr.Callee()
	}
	switch instr := found.Instr(); {
	case instr.Op == ir.Recover:
		guard.Form = Recovered
	case instr.Op == ir.Assert:
		guard.OfProgram, guard.OfType = true, true
	case instr.Op == ir.Lookup && !f.ReadsAt(found.Arg(0), call).Any() && f.ReadsAt(found.Arg(1), call).Has(Other):
		guard.OfProgram, guard.Reads = false, guard.Reads&^ByRequest // a stored value that a fixed table lacks is corrupt, not absent
	case instr.Op == ir.Lookup, instr.Calls() && len(instr.Args) > 1 && !instr.Has(ir.ClientCall):
		guard.Form, guard.OfProgram = Miss, false
		if holds {
			guard.Form = Hit
		}
	}
	return guard
}

// isOwnerOf reports whether one side of a comparison is the caller, and the other part of a record that the request names.
func isOwnerOf(caller, record Reads) bool {
	return caller.Has(Identity) && !caller.Has(Request|ByRequest) && record.Has(ByRequest) && !record.Has(Identity)
}

func isRoleOfCaller(reads Reads, name string) bool {
	return reads.Has(Identity) && !reads.Has(Request|ByRequest) && namesRole(name)
}

// takesOnlyContext reports whether a call is given a context, and nothing else but its receiver.
func takesOnlyContext(call ir.Site) bool {
	args := len(call.Instr().Args)
	return contextOf(call).Valid() && (args == 1 || args == 2 && call.Instr().Has(ir.OnReceiver))
}

const contextValue = "context.Context.Value"

// findsContextBare reports whether a condition with this answer says that the context lacks some value.
func (f *Finder) findsContextBare(cond ir.Site, holds bool) bool {
	if instr := cond.Instr(); instr.Op == ir.Compare {
		if instr.Name != "==" && instr.Name != "!=" || !cond.Arg(1).IsBlank() {
			return false
		}
		cond, holds = f.assigned(cond.Arg(0)), holds != (instr.Name == "==")
	}
	found, _ := cond.Producer()
	return !holds && f.isFromContext(found, nil)
}

// isFromContext recognises ctx.Value(key), with or without .(T), and a call of a function that does no more than return that.
func (f *Finder) isFromContext(site ir.Site, within *ir.Func) bool {
	if site.Instr().Op == ir.Assert {
		site = site.Arg(0)
	}
	if site.Instr().Callee() == contextValue {
		return true
	}
	if site.Instr().Op != ir.Call || within != nil || len(site.Instr().Args) != 1 || site.Arg(0).Instr().Sort != ir.Context || f.Body(site.Instr().Name) == nil {
		return false
	}
	fn, asserts := f.Func(site.Instr().Name), false
	for inner := range fn.Sites {
		if asserts = asserts || f.isFromContext(inner, fn); inner.Instr().Calls() && inner.Instr().Callee() != contextValue {
			return false
		}
	}
	return asserts
}

// affirmed starts the name of a predicate that was true.
const affirmed = "+"

// nameOf returns the predicate, field or getter that a value comes from, through the calls that passed it in.
func (f *Finder) nameOf(site ir.Site, call *solve.Call, whole bool) string {
	switch site, _ = f.assigned(site).Producer(); site.Instr().Op {
	case ir.Compare:
		return strings.TrimSpace(f.nameOf(site.Arg(0), call, false) + " " + f.nameOf(site.Arg(1), call, false))
	case ir.Load, ir.Len, ir.Not, ir.Move:
		return f.nameOf(site.Arg(0), call, false)
	case ir.FieldAddr, ir.Field:
		return rpc.LastName(site.Instr().Name)
	case ir.Compute:
		if strings.HasPrefix(site.Instr().Name, "Get") {
			return site.Instr().Name + "()"
		}
	case ir.Param:
		if arg, ok := call.Argument(site); ok {
			return f.nameOf(arg, call.Caller, false)
		}
	case ir.Call, ir.Invoke:
		switch key := site.Instr().Callee(); {
		case whole:
			return key
		case rpc.PackageOf(key) == "strings" && len(site.Instr().Args) > 0:
			return f.nameOf(site.Arg(0), call, false)
		case contextOf(site).Valid(): // it is no getter, whatever its name
			return rpc.LastName(key) + "(ctx)"
		default:
			return rpc.LastName(key) + "()"
		}
	default:
	}
	return ""
}
