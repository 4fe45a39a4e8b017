package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file finds the checks that can't fail, since the server has kept the value within bounds:
//
//	if size <= 0 || size > 100 { size = 20 }    ...    if size <= 0 { return errBadSize }
//
// It knows which ends of a range have been replaced, and not by what.

// endsTested returns the ends of its range that a value is at, where a test has this answer.
func endsTested(fn *ir.Func, test ir.Test) Reads {
	cond := ir.Site{Func: fn, Reg: test.Cond}
	if cond.Instr().Op != ir.Compare || cond.ComparesNil() {
		return 0
	}
	operator, limit := cond.Instr().Name, cond.Arg(1)
	if !test.Holds {
		operator = map[string]string{"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}[operator]
	}
	switch {
	case operator == "==" && limit.IsBlank():
		return NeverZero
	case operator == "<" && limit.IsBlank():
		return NeverNegative
	case operator[0] == '<' && cond.Arg(0).Instr().Op == ir.Len:
		return NeverZero
	case operator[0] == '<':
		return NeverZero | NeverNegative
	case operator[0] == '>' && !limit.IsBlank():
		return NeverLarge
	}
	return 0
}

// endsReplaced returns the ends that a value is kept from, where a branch picks it by a store, a return or an assignment.
// The branch puts another in place of the one that it has tested, or else takes that one only if it passes.
func endsReplaced(by, picked ir.Site) (ends Reads) {
	if guard := by.Guard(); guard != nil && guard.Explicit {
		for _, test := range guard.Tests {
			if cond := (ir.Site{Func: by.Func, Reg: test.Cond}); cond.Instr().Op == ir.Compare && samePath(cond.Arg(0).Plain(), picked.Plain()) {
				test.Holds = !test.Holds
			}
			ends |= endsTested(by.Func, test)
		}
	}
	return ends
}

// endsAvoided returns the ends that the result of an operator, a built-in function or a library's is never at.
func endsAvoided(made ir.Site) (ends Reads) {
	switch instr := made.Instr(); {
	case instr.Op == ir.Phi && instr.Sort.Scalar() && !made.Block().InLoop:
		for i, pred := range made.Block().Preds {
			if made.Func.Blocks[pred].Guard != made.Block().Guard {
				ends |= endsReplaced(made.Func.Last(pred), made.Arg(i))
			}
		}
	case instr.Name == "min":
		return NeverLarge
	case instr.Name == "max":
		return NeverZero | NeverNegative
	case instr.Name == rpc.FirstSet, instr.Sort == ir.Text && (instr.Name == "+" || rpc.JoinsTexts(instr.Name)):
		return NeverZero
	}
	return ends
}

// endsSetBy returns the ends for which a function of the user's replaces a field, as a Normalize method does.
func (f *Finder) endsSetBy(call ir.Site, field string) (ends Reads) {
	if callee := f.bodyOf(call); callee != nil {
		for store := range callee.Sites {
			if store.Instr().Op == ir.Store && store.Arg(0).Instr().Op == ir.FieldAddr && store.Arg(0).Instr().Name == field {
				ends |= endsReplaced(store, store.Arg(1))
			}
		}
	}
	return ends
}

// needsReplacedEnd reports whether the failure's guard holds only at ends that the value is never at.
func (f *Failure) needsReplacedEnd() bool {
	guard := f.At.Site.Guard()
	return f.Guard.Form == Check && guard != nil && !slices.ContainsFunc(guard.Tests, func(test ir.Test) bool {
		ends, cond := endsTested(f.At.Site.Func, test), ir.Site{Func: f.At.Site.Func, Reg: test.Cond}
		return ends == 0 || ends&^f.finder.ReadsAt(cond.Arg(0), f.At.Call) != 0
	})
}
