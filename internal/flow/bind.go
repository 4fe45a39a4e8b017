package flow

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Binding says what stands in place of symbolic origins and of the parameters that guards read.
type Binding struct {
	// Errors returns the value of a symbolic origin, or false to leave it symbolic. It may be nil.
	Errors func(Origin) (Set, bool)
	// Reads rewrites what a value reads. It may be nil.
	Reads func(Reads) Reads
}

// BindArgs returns the binding of a call with these arguments.
func BindArgs(args []Arg) Binding {
	return Binding{
		Errors: func(o Origin) (Set, bool) {
			if o.Kind != Param {
				return nil, false
			}
			if o.Index >= len(args) || o.Name != "" || args[o.Index].Errors == nil {
				return Unknown("an argument"), true
			}
			return args[o.Index].Errors, true
		},
		Reads: func(r Reads) Reads {
			return r.Bind(0, func(index int) Reads {
				if index >= len(args) {
					return Reads{Sources: Other | Untraced}
				}
				return args[index].Reads
			})
		},
	}
}

// Bind applies a binding to each origin.
func (s Set) Bind(b Binding) Set {
	var bound Set
	for _, origin := range s {
		bound = origin.appendBound(bound, b)
	}
	return bound.Compact()
}

// Bind applies a binding. The result is empty if the origin answers a failure that then cannot happen.
func (o Origin) Bind(b Binding) Set { return o.appendBound(nil, b) }

func (o Origin) appendBound(to Set, b Binding) Set {
	if len(o.If) > 0 && b.Errors != nil {
		given := o.If.Bind(Binding{Errors: b.Errors})
		if len(given) == 0 {
			return to
		}
		if given.All(func(g Origin) bool { return g.Has(Unsure) || g.Kind == Opaque }) {
			o.Flags |= Unsure
		}
		if o.If = nil; given.All(Origin.Symbolic) {
			o.If = given
		}
	}
	if len(o.From) > 0 {
		from := o.From.Bind(b).Shallow()
		if len(from) == 0 && o.Has(Conditional) {
			return to
		}
		if unsure := func(f Origin) bool { return f.Has(Unsure) }; o.Has(Conditional) && from.All(unsure) && o.From.Any(Origin.Symbolic) {
			o.Flags |= Unsure
		}
		o.From = from
	}
	o = o.bindEvidence(b)
	if !o.Symbolic() || b.Errors == nil {
		return append(to, o)
	}
	values, ok := b.Errors(o)
	if !ok {
		return append(to, o)
	}
	for _, value := range values {
		if value, ok := value.refine(o.Tests); ok {
			to = append(to, o.filledBy(value))
		}
	}
	return to
}

func (o Origin) bindEvidence(b Binding) Origin {
	if len(o.Args) > 0 {
		args := make([]Arg, len(o.Args))
		for i, arg := range o.Args {
			if b.Reads != nil {
				arg.Reads = b.Reads(arg.Reads)
			}
			args[i] = Arg{arg.Reads, arg.Errors.Bind(b)}
		}
		o.Args = args
	}
	if b.Reads == nil {
		return o
	}
	if o.Guard != nil && o.Guard.symbolic() {
		guard := o.Guard.bind(b.Reads)
		// A condition on nothing but constant arguments has one answer for this call, and we don't know which.
		if guard.Form == Check && (!guard.Bounds || guard.Empty) && o.Guard.Reads.Params != 0 && guard.Reads == (Reads{}) || o.Guard.Within.Params != 0 && guard.Within == (Reads{}) {
			o.Flags |= Unsure
		}
		o.Guard = &guard
	}
	if o.Birth != nil && o.Birth.Says.Params != 0 {
		birth := *o.Birth
		birth.Says = b.Reads(birth.Says)
		o.Birth = &birth
	}
	return o
}

// filledBy returns the value of a symbolic origin, with all that happened to the origin since.
func (o Origin) filledBy(value Origin) Origin {
	if o.Family != rpc.NoFamily {
		value = value.Built(o.Family)
	}
	if value.Kind == Nil {
		return value
	}
	value = value.Identified(o.IDs...).With(o.Flags & (Wrapped | Unsure | Served | Deferred))
	value.Details |= o.Details
	if len(value.If) == 0 {
		value.If = o.If
	}
	// What a mapper lets through after questions that we can't follow is not proven to get through.
	if o.Kind == Param && value.Kind != Status && value.Kind != Param && !value.isParseError() && slices.ContainsFunc(o.Tests, func(t Test) bool { return t.Op == Asks && !value.isStrangerTo(t.Key) }) {
		value.Flags |= Unsure
	}
	if o.Kind == Method && o.Via != nil {
		value.Via = &Hop{At: o.Via.At, Callee: o.Via.Callee, Inner: value.Via}
	}
	return value
}
