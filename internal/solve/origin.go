package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Call is one level of the stack of calls on an error's way out.
type Call struct {
	Func *ir.Func
	// Site is the call in the caller, or the load that took the error from shared memory. The outermost has none.
	Site   ir.Site
	Caller *Call
	// Exit is the return or the store that the error left Func by.
	Exit ir.Site

	frame  *frame
	from   *outcome
	inputs []*step
	tested []*step
	// anchor tells calls apart where that matters, as for a helper that only builds errors or passes them on.
	anchor *anchor
	// walked has the origins that have been found from the steps of this call, since many errors share them.
	walked map[walkStart][]*Origin
	// walkDivisor divides the length of walks, for an entry that has very many errors.
	walkDivisor int
}

type walkStart struct {
	step *step
	kind linkKind
	at   ir.Reg
}

// anchor is the innermost few calls of a stack, and how each ended. All the stacks would be too many.
type anchor struct {
	calls innerCalls
	id    uint32
}

type innerCalls [anchorDepth]struct {
	site ir.Site
	from *outcome
}

const anchorDepth = 3

// anchorFor returns the one anchor of a call that ends with this outcome.
func (o *outcome) anchorFor(site ir.Site, caller *Call) *anchor {
	var want innerCalls
	if want[0].site, want[0].from = site, o; caller != nil && caller.anchor != nil {
		copy(want[1:], caller.anchor.calls[:])
	}
	found := o.anchors[want]
	if found == nil {
		if o.anchors == nil {
			o.anchors = map[innerCalls]*anchor{}
		}
		o.frame.walks.anchors++
		found = &anchor{want, o.frame.walks.anchors}
		o.anchors[want] = found
	}
	return found
}

// Argument returns what the caller passes for a parameter. It fails if the call is nil, is of another function, or has
// no place, as one that the server makes.
func (c *Call) Argument(param ir.Site) (ir.Site, bool) {
	if c == nil || c.Func != param.Func || !c.Site.Valid() {
		return ir.Site{}, false
	}
	return flow.Argument(c.Site, param.Func, int(param.Reg))
}

// Succeeds reports whether the function, as it was called, can also return with no error.
func (c *Call) Succeeds() bool {
	return c.frame == nil || c.frame.focus.set() || c.frame.succeeds
}

// Origin is a place where an error or a code is made, with the calls that lead to it.
type Origin struct {
	Place
	How   How
	Value *value.Value
	// Doubt says that the error is in doubt somewhere on its way.
	Doubt bool
	// Note is the reason of a Gap, the function that Failed or that Made it, or the variable that it was Loaded from.
	Note string
	// Found are the errors that tests have shown it to be, or to have in its chain.
	Found []*value.Value
	// FoundByHelper says that a function which was handed the error made those tests, as it does for any error.
	FoundByHelper bool
	// Wraps are the calls that put words around it, and Details those that attach details. The innermost come last.
	Wraps, Details []Place

	held []Place
}

// Place is an instruction within a stack of calls.
type Place struct {
	Site ir.Site
	Call *Call
	step *step
	// tested has, for the place of a call, the errors that have been tested on the way to it.
	tested []*step
}

// Outer returns the place of the call that the function was entered by. It fails for the outermost.
func (p Place) Outer() (Place, bool) {
	if p.Call == nil || p.Call.Caller == nil || !p.Call.Site.Valid() {
		return Place{}, false
	}
	return Place{Site: p.Call.Site, Call: p.Call.Caller, tested: p.Call.tested}, true
}

// Answered returns the origins of the failure that had been tested on the way to the place.
func (p Place) Answered() []*Origin {
	if p.step == nil {
		return p.answeredByCall()
	}
	return p.linked(answers)
}

func (p Place) answeredByCall() []*Origin {
	if len(p.tested) == 0 {
		return nil
	}
	return p.Call.origins(walkStart{step: p.tested[0], at: p.Site.Reg}, nil, p.tested...)
}

// Quoted returns the origins of the errors whose text the instruction puts into a message.
func (p Place) Quoted() []*Origin { return p.linked(quotes) }

func (p Place) linked(kind linkKind, within ...*step) []*Origin {
	var from []*step
	for i := 0; p.step != nil && i < len(p.step.links); i++ {
		if l := p.step.links[i]; l.kind == kind {
			from = append(from, l.to)
		}
	}
	return p.Call.origins(walkStart{step: p.step, kind: kind}, within, from...)
}

// origins walks back from some steps of a call, once for each start. Those of codes are changed by their finder.
func (c *Call) origins(start walkStart, within []*step, from ...*step) []*Origin {
	if !slices.ContainsFunc(from, (*step).traced) {
		return nil
	}
	if c != nil && c.walked[start] != nil {
		return slices.Clone(c.walked[start])
	}
	w := c.newWalk()
	w.within, w.limit = within, c.share(evidenceWalk)
	for _, s := range from {
		w.add(visit{step: s, call: c, code: start.kind == coded})
	}
	found := w.run()
	if (w.isOver() || w.isCut) && len(found) > 0 && start.kind != coded { // so that nothing is concluded from all of them
		found = append(found, &Origin{Place: found[0].Place, How: Gap, Value: &value.Value{}, Doubt: true, Note: "the many other sources of this error"})
	}
	if c != nil && start.kind != coded {
		if c.walked == nil {
			c.walked = map[walkStart][]*Origin{}
		}
		c.walked[start] = slices.Clone(found)
	}
	return found
}

// Inner returns the origins of the errors that the value keeps or quotes.
func (o *Origin) Inner() []*Origin {
	w := o.Call.newWalk()
	for _, part := range o.held {
		w.add(visit{step: part.step, call: part.Call})
	}
	inner := slices.Concat(w.run(), o.linked(holds), o.linked(quotes))
	return slices.DeleteFunc(inner, func(from *Origin) bool { return !isError(from.Value) && !from.Value.Is(value.Object) })
}

// Code returns the origins of the code that a status was built with. There are none for a constant written on the spot.
func (o *Origin) Code() []*Origin { return o.linked(coded) }

// Declared returns the origins of the value that a package-level variable was set to.
func (o *Origin) Declared() []*Origin {
	w := o.Call.newWalk()
	for i := 0; o.step != nil && i < len(o.step.links); i++ {
		if l := o.step.links[i]; l.kind == declared {
			w.descend(visit{step: o.step}, l)
		}
	}
	return w.run()
}

// Written returns the constant that a Chosen code is, whose place is where it is written.
func (o *Origin) Written() ir.Site {
	if o.How == Chosen && o.Site.Func.Instrs[o.step.input].At.Line > 0 && o.Site.Instr().Op != ir.Return {
		return ir.Site{Func: o.Site.Func, Reg: ir.Reg(o.step.input)}
	}
	return o.Site
}

// Sentinels returns the keys of the sentinels and of the types that are known to be in the error's chain.
func (o *Origin) Sentinels() (keys []string) {
	for _, v := range append([]*value.Value{o.Value}, o.Found...) {
		v.Find(func(link *value.Value) bool {
			if link.Sentinel != "" && !slices.Contains(keys, link.Sentinel) {
				keys = append(keys, link.Sentinel)
			}
			if link.Is(value.Object) && link.Type != "" && (link == v || isError(link)) {
				keys = append(keys, rpc.TypePrefix+trimPointer(link.Type))
			}
			return false
		})
	}
	return keys
}

func trimPointer(typeKey string) string {
	if typeKey[0] == '*' {
		return typeKey[1:]
	}
	return typeKey
}

// RefusedAt returns the instructions that make the errors by which interceptors refuse a call, and all those behind them.
func (e *Entry) RefusedAt() map[ir.Site]bool {
	sites, seen := map[ir.Site]bool{}, map[*step]bool{}
	var visit func(*step, *ir.Func)
	visit = func(s *step, in *ir.Func) {
		if !s.traced() || seen[s] {
			return
		}
		if seen[s] = true; s.how >= Made {
			sites[ir.Site{Func: in, Reg: s.at}] = true
		}
		for _, l := range s.links {
			for _, earlier := range append(slices.Clip(l.inputs), l.to) {
				visit(earlier, in)
			}
			for i := 0; l.from != nil && i < len(l.from.exits); i++ {
				visit(l.from.exits[i].steps[l.slot], l.from.frame.fn)
			}
		}
	}
	for _, refusal := range e.Refusals {
		if refusal.Value != nil && !refusal.Value.Doubt {
			visit(refusal.step, nil)
		}
	}
	return sites
}
