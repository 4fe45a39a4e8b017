package ir

import (
	"slices"
	"strconv"
	"strings"
)

// This file recognises a few shapes of Go code in instructions.

// Returned returns a result as a return statement gives it, before any deferred call runs.
// A function that defers keeps its results in variables, which the statement stores just before.
func (s Site) Returned(index int) Site {
	result := s.Arg(index)
	if result.Instr().Op != Load || result.Arg(0).Instr().Op != Alloc {
		return result
	}
	for reg := s.Reg - 1; reg >= s.Block().Start; reg-- {
		if store := (Site{s.Func, reg}); store.Instr().Op == Store && store.Arg(0) == result.Arg(0) {
			return store.Arg(1)
		}
	}
	return result
}

// FollowsRecover reports whether the instruction is in the block that runs after a recovered panic, which is not in the source.
func (s Site) FollowsRecover() bool {
	return s.Func.Recover > 0 && s.Func.BlockOf(s.Reg) == s.Func.Recover
}

// LoadsClearedResult recognises the load by which `return out, nil` reads back a named result that a closure captures,
// in a function that defers nothing.
func (s Site) LoadsClearedResult() bool {
	ret := s.BlockEnd()
	if ret.Instr().Op != Return || s.Instr().Sort != Error || slices.ContainsFunc(s.Func.Instrs[s.Block().Start:s.Reg], func(instr Instr) bool { return instr.Op == RunDefers }) {
		return false
	}
	last := len(ret.Instr().Args) - 1
	return last >= 0 && ret.Arg(last) == s && ret.Instr().Flags&(Bare|OfVariable) == 0 && ret.Returned(last).IsBlank()
}

// SelectedChannel returns the channel of the case that a condition picks in a select.
func (s Site) SelectedChannel() (Site, bool) {
	if s.Instr().Op != Compare || s.Arg(0).Instr().Op != Select {
		return Site{}, false
	}
	index, err := strconv.Atoi(strings.Replace(s.Arg(1).Instr().Name, "nil", "0", 1))
	if err != nil || index < 0 || index >= len(s.Arg(0).Instr().Args) {
		return Site{}, false
	}
	return s.Arg(0).Arg(index), true
}

// ComparesNil reports whether a condition is x == nil or x != nil.
func (s Site) ComparesNil() bool {
	return s.Instr().Op == Compare && s.Arg(1).Instr().Op == Const && s.Arg(1).Instr().Name == "nil"
}

// ProvesFailure reports whether a condition with this answer says that its operand is not nil.
func (s Site) ProvesFailure(holds bool) bool {
	return s.ComparesNil() && holds == (s.Instr().Name == "!=")
}

// Subject returns the error that a value is worked out from, as the condition is in status.Code(err) == codes.NotFound.
func (s Site) Subject() Reg { return subjectOf(s, map[Reg]bool{}) }

func subjectOf(site Site, seen map[Reg]bool) Reg {
	instr := site.Instr()
	if seen[site.Reg] || instr.Op == Const {
		return None
	}
	seen[site.Reg] = true
	producer, _ := site.Producer()
	asserted := producer.Instr().Op == Assert && producer.Arg(0).Instr().Sort == Error
	switch {
	case instr.Op == Load && site.Arg(0).Instr().Op == Global:
		return None
	case instr.Sort == Error && !asserted && instr.Op != Move && instr.Op != Box, instr.Sort == Fault && instr.Op == Result && !asserted:
		return site.Reg
	case producer.Instr().Calls() && slices.ContainsFunc(producer.Instr().Args, func(arg Reg) bool { return site.Func.Instrs[arg].Sort == Context }):
		return None
	case instr.Op == Phi && instr.Sort != Bool, instr.Op == Alloc:
		return None
	}
	for i := range instr.Args {
		if found := subjectOf(site.Arg(i), seen); found != None {
			return found
		}
	}
	return None
}

// Dominates reports whether every way to another instruction of the function passes this one.
func (s Site) Dominates(other Site) bool {
	block, below := s.Func.BlockOf(s.Reg), s.Func.BlockOf(other.Reg)
	if block == below {
		return s.Reg < other.Reg
	}
	for below > block {
		below = s.Func.Blocks[below].Idom
	}
	return below == block
}

// Tests returns the conditions that are known to have held, or not, on the way to the instruction, the nearest first.
// Those of one explicit guard may be alternatives.
func (s Site) Tests() []Test { return s.TestsSince(0) }

// FollowsTwoFailures reports whether the way to the instruction has found two errors not to be nil.
func (s Site) FollowsTwoFailures() bool {
	failed := slices.DeleteFunc(slices.Clone(s.Tests()), func(test Test) bool {
		return test.Subject == None || !(Site{s.Func, test.Cond}).ProvesFailure(test.Holds)
	})
	return slices.ContainsFunc(failed, func(test Test) bool { return test.Subject != failed[0].Subject })
}

// TestsSince leaves out those that come before the block of an earlier instruction.
func (s Site) TestsSince(earlier Reg) (tests []Test) {
	for index, first := s.Func.BlockOf(s.Reg), s.Func.BlockOf(earlier); index > first; index = s.Func.Blocks[index].Idom {
		block := s.Func.Blocks[index]
		if block.Guard > 0 && s.Func.Guards[block.Guard-1].Explicit && s.Func.Blocks[block.Idom].Guard != block.Guard {
			tests = append(tests, s.Func.Guards[block.Guard-1].Tests...)
		} else if len(block.Preds) == 1 && len(s.Func.Blocks[block.Preds[0]].Succs) == 2 {
			tests = append(tests, s.Func.TestInto(block.Preds[0], index))
		}
	}
	return tests
}

// TestInto returns the test that a block's branch makes when it leads to another block.
func (f *Func) TestInto(from, to int) Test {
	return TestOf(f.Last(from), f.Blocks[from].Succs[0] == to)
}

// TestOf returns the test that a branch makes, for one of its answers.
func TestOf(branch Site, holds bool) Test {
	cond := branch.Arg(0)
	for cond.Instr().Op == Not {
		cond, holds = cond.Arg(0), !holds
	}
	return Test{Cond: cond.Reg, Holds: holds, Subject: branch.Block().Subject}
}

// Text returns the value of a constant string.
func (s Site) Text() (string, bool) {
	if instr := s.Plain().Instr(); instr.Op == Const && strings.HasPrefix(instr.Name, `"`) {
		text, err := strconv.Unquote(instr.Name)
		return text, err == nil
	}
	return "", false
}

// IsBlank reports whether the instruction is a zero constant.
func (s Site) IsBlank() bool {
	instr := s.Instr()
	return instr.Op == Const && (instr.Name == "nil" || instr.Name == "0" || instr.Name == `""`)
}

// Global returns the key of the package-level variable that the instruction loads, or "".
func (s Site) Global() string {
	if s = s.Plain(); s.Instr().Op == Load && s.Arg(0).Instr().Op == Global {
		return s.Arg(0).Instr().Name
	}
	return ""
}

// Elements returns the elements of a list that is written on the spot, as variadic arguments are.
func (s Site) Elements() (elements []Site) {
	if list := s.Root(); list.Instr().Op == Alloc && list.Instr().Name == Array {
		for reg := list.Reg; reg < s.Reg; reg++ {
			if store := (Site{s.Func, reg}); store.Instr().Op == Store && store.Arg(0).Instr().Op == IndexAddr && store.Arg(0).Arg(0) == list {
				elements = append(elements, store.Arg(1))
			}
		}
	}
	return elements
}

// IsLoopTest reports whether a condition says if a loop has another element.
func (f *Func) IsLoopTest(cond Reg) bool {
	producer, _ := Site{f, cond}.Producer()
	return producer.Instr().Op == Next || producer.Instr().Op == Compare && producer.Arg(0).Instr().Op == Step
}

// FailsUnless reports whether a test is a check: with the other answer, the function returns an error at once.
func (f *Func) FailsUnless(test Test) bool {
	for branch := range f.Ends(If) {
		switch first := TestOf(branch, true); {
		case first.Cond != test.Cond:
		case first.Holds == test.Holds:
			return f.failsFrom(branch.Block().Succs[1])
		default:
			return f.failsFrom(branch.Block().Succs[0])
		}
	}
	return false
}

// failsFrom reports whether a block, or the rest of a condition that it is part of, leads straight to a failure.
func (f *Func) failsFrom(index int) bool {
	block := f.Blocks[index]
	switch last := f.Last(index); last.Instr().Op {
	case Return:
		return f.Fails() && !last.Returned(len(f.Results)-1).IsBlank() && !last.passesCallOn()
	case If:
		return len(block.Preds) == 1 && slices.ContainsFunc(block.Succs, func(next int) bool {
			return next > index && f.Blocks[next].Guard != block.Guard && f.Blocks[next].Tested == block.Tested && f.failsFrom(next)
		})
	default:
		return last.Instr().Op == Panic
	}
}

// passesCallOn reports whether a return gives the results of a call that has several.
func (s Site) passesCallOn() bool {
	call, _ := s.Returned(len(s.Instr().Args) - 1).Producer()
	return call.Instr().Calls() && call.Instr().Results > 1
}
