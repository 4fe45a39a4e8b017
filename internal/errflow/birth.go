package errflow

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
)

// bear gives an origin its birth and the reason for it. The set is empty if the failure that it answers cannot happen.
func (f *function) bear(o flow.Origin, p place, message *text) flow.Set {
	o, possible := f.born(o, p, message)
	if !possible {
		return nil
	}
	return flow.Set{o}
}

func (f *function) born(o flow.Origin, p place, message *text) (_ flow.Origin, possible bool) {
	why := f.reasonAt(p)
	o.Birth, o.Guard, o.Via, o.From = f.birth(p.pos), &why.Guard, nil, nil
	o.Flags &^= flow.Conditional | flow.Quoted | flow.Helper | flow.Merged
	possible = !why.dead
	if why.failure != nil {
		all := f.owner(why.failure).eval(why.failure)
		if o.From = all.Refine(why.Tests).Shallow(); len(o.From) > 0 {
			o.Flags |= flow.Conditional
		}
		possible = len(o.From) > 0 || len(all) == 0 || f.looped
	} else if o.Kind == flow.Nil {
		o = f.onlyIfGiven(o, p)
	}
	if message != nil {
		o = f.worded(o, p, message, why.failure)
	}
	// A flag that decides beside a variable of several errors may tell which one it holds.
	if values, _ := f.edges(why.failure); len(values) > 1 && why.Form == flow.Check {
		o.From = o.From.With(flow.Unsure)
	}
	return o, possible
}

// worded gives a new origin its message. The errors that it quotes are its cause, whichever one was tested.
func (f *function) worded(o flow.Origin, p place, message *text, tested ssa.Value) flow.Origin {
	o.Birth.Message, o.Birth.Says = message.constant, message.reads
	if o.Flags &^= flow.Silent; message.empty() {
		o.Flags |= flow.Silent
	}
	if slices.Contains(message.quoted, tested) && len(o.From) > 0 {
		return o.With(flow.Quoted)
	}
	var quoted flow.Set
	for _, subject := range message.quoted {
		quoted = quoted.Union(f.at(subject, p).Failures())
	}
	if len(quoted) > 0 {
		o.From, o.Flags = quoted.Shallow(), o.Flags&^flow.Conditional|flow.Quoted
	}
	return o
}

// onlyIfGiven makes a mapper's success depend on its argument.
func (f *function) onlyIfGiven(success flow.Origin, p place) flow.Origin {
	if !f.takesErrors() {
		return success
	}
	if why := f.reasonAt(p); why.tested != nil {
		if from := f.owner(why.tested).eval(why.tested); from.All(flow.OfKind(flow.Param)) {
			success.From, success.Flags = from.Refine(f.paths(why.tested, p)), success.Flags|flow.Conditional
		}
	}
	return success
}

func (f *function) takesErrors() bool {
	return len(f.FreeVars) > 0 || slices.ContainsFunc(f.Params, func(p *ssa.Parameter) bool {
		return f.unit.tracked(p.Type()) || f.unit.isCallback(p.Type()) || f.unit.isCellType(p.Type())
	})
}
