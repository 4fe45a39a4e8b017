package solve

import (
	"cmp"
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
	tested *step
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
}

// anchor is the innermost few calls of a stack, and how each ended. All the stacks would be too many.
type anchor [3]struct {
	site ir.Site
	from *outcome
}

// anchorFor returns the one anchor of a call that ends with this outcome.
func (o *outcome) anchorFor(site ir.Site, caller *Call) *anchor {
	var want anchor
	if want[0].site, want[0].from = site, o; caller != nil && caller.anchor != nil {
		copy(want[1:], caller.anchor[:])
	}
	if o.anchors[want] == nil {
		if o.anchors == nil {
			o.anchors = map[anchor]*anchor{}
		}
		o.anchors[want] = new(want)
	}
	return o.anchors[want]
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
	// tested is set for the place of a call.
	tested *step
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
		return p.Call.origins(walkStart{step: p.tested}, nil, p.tested)
	}
	return p.linked(answers)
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
	return p.Call.origins(walkStart{p.step, kind}, within, from...)
}

// origins walks back from some steps of a call, once for each start. Those of codes are changed by their finder.
func (c *Call) origins(start walkStart, within []*step, from ...*step) []*Origin {
	if !slices.ContainsFunc(from, (*step).traced) {
		return nil
	}
	if c != nil && c.walked[start] != nil {
		return slices.Clone(c.walked[start])
	}
	w := newWalk()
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
	w := newWalk()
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
	w := newWalk()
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

// visit is a step that a walk has come to, and what it has gathered on the way.
type visit struct {
	step *step
	call *Call
	// want is the part of the step's value that the walk is after, or nil for all of it.
	want *value.Value
	// code says that it is after a code.
	code  bool
	doubt bool
	// object is the error of the project's own type that the walk is in, as it was when it was finished.
	object *value.Value
	*trail
}

// trail is shared by the visits that have gathered the same, and so is copied to be changed.
type trail struct {
	found                []*value.Value
	foundByHelper        bool
	wraps, details, held []Place
}

type visitKey struct {
	step   *step
	want   *value.Value
	anchor *anchor
	found  *value.Value
	doubt  bool
}

// walk goes back from some steps to their origins, breadth first, so that each is found by a shortest way.
type walk struct {
	todo    []visit
	seen    map[visitKey]struct{}
	origins []*Origin
	limit   int
	// within are the statuses whose codes this walk is after.
	within []*step
	// isCut says that it has left out the origins behind a popular outcome.
	isCut bool
}

// longestWalk limits the steps of one walk. The origins past it are the farthest of very many of one error.
// One that only gathers evidence about another error is shorter.
const (
	longestWalk  = 1000
	evidenceWalk = 200
)

// An outcome that walks have entered this often is entered again only by one that has few origins yet. Otherwise the
// work would be the product of the handlers and of the errors that their shared helpers make.
const (
	popular    = 512
	fewOrigins = 8
)

// manyFailures is how many errors an entry has before its walks get shorter.
const manyFailures = 24

func (c *Call) share(length int) int {
	const shortest = 40
	if c == nil {
		return length
	}
	return max(shortest, length/(1+c.walkDivisor))
}

func newWalk() *walk { return &walk{seen: map[visitKey]struct{}{}, limit: evidenceWalk} }

func originsOf(s *step, call *Call) []*Origin {
	w := newWalk()
	w.limit = call.share(longestWalk)
	w.add(visit{step: s, call: call})
	return w.run()
}

func (w *walk) add(v visit) {
	if !v.step.traced() {
		return
	}
	if v.trail == nil {
		v.trail = &trail{}
	}
	if v.want != nil && sameError(v.step.value, v.want) {
		v.want = nil
	}
	if at := v.step.value; v.want != nil || !at.Is(value.Object, value.Const, value.List, value.Nil) {
		v.object = nil
	} else if v.object == nil && at.Type != "" && (at.Name == value.ErrorMark || at.Is(value.Const)) {
		v.object = at
	}
	v.doubt = v.doubt || v.step.value.Doubt && !v.step.value.Is(value.Quote, value.List)
	key := visitKey{step: v.step, want: cmp.Or(v.want, v.object), doubt: v.doubt}
	if v.call != nil {
		key.anchor = v.call.anchor
	}
	if len(v.found) > 0 {
		key.found = v.found[0]
	}
	if before := len(w.seen); !w.isOver() {
		if w.seen[key] = struct{}{}; len(w.seen) > before {
			w.todo = append(w.todo, v)
		}
	}
}

// sameError ignores what a value gains on its way: doubt, a dynamic type and the name of a variable.
func sameError(a, b *value.Value) bool {
	return a == b || a.Kind == b.Kind && a.Code == b.Code && (a.Name == b.Name || a.Is(value.Object)) && slices.Equal(a.Parts, b.Parts) &&
		(a.Sentinel == b.Sentinel) && (a.Type == b.Type || a.Type == "" || b.Type == "" || trimPointer(a.Type) == trimPointer(b.Type))
}

func (w *walk) isOver() bool {
	return len(w.seen) >= w.limit && len(w.origins) > 0 || len(w.seen) >= w.limit+longestWalk
}

func (w *walk) run() []*Origin {
	for len(w.todo) > 0 {
		if last := len(w.todo) - 1; len(w.seen) >= w.limit && len(w.origins) == 0 { // depth first, to find one at least
			w.todo[0], w.todo[last] = w.todo[last], w.todo[0]
		}
		v := w.todo[0]
		switch w.todo = w.todo[1:]; v.step.how {
		case given:
			w.ascend(v)
		case copied, wrapped:
			w.through(v)
		default:
			w.arrive(v)
		}
	}
	return w.origins
}

func (v visit) place() Place {
	p := Place{Call: v.call, step: v.step}
	if v.call != nil && v.step.at != ir.None {
		p.Site = ir.Site{Func: v.call.Func, Reg: v.step.at}
	}
	return p
}

func (v visit) to(s *step) visit {
	v.step = s
	return v
}

func (v visit) wanted(s *step) bool {
	return s.val().Find(func(part *value.Value) bool { return sameError(part, v.want) }) != nil
}

func (w *walk) through(v visit) {
	here := v.step
	switch {
	case here.found != nil:
		v.trail = new(*v.trail)
		v.found, v.want, v.foundByHelper = append(slices.Clip(v.found), here.found), nil, false
	case here.how == wrapped:
		v.trail = new(*v.trail)
		v.wraps = append(slices.Clip(v.wraps), v.place())
	case here.note == detailsNote:
		v.trail = new(*v.trail)
		v.details = append(slices.Clip(v.details), v.place())
	}
	// A part that is looked for leads to the links that have it. If none has, it was worked out from the whole.
	narrow := v.want != nil && slices.ContainsFunc(here.links, func(l link) bool { return (l.kind == same || l.kind == holds) && v.wanted(l.to) })
	whole := slices.ContainsFunc(here.links, func(l link) bool { return l.kind == same })
	for _, l := range here.links {
		if l.kind == holds && whole && !narrow && here.value.Is(value.Object) {
			v.trail = new(*v.trail)
			v.held = append(slices.Clip(v.held), Place{Call: v.call, step: l.to})
		}
	}
	for _, l := range here.links {
		switch next := v.to(l.to); {
		case l.kind == returned || l.kind == stored:
			w.descend(v, l)
		case l.kind == inside:
			if v.want == nil && next.step.value.Find(func(part *value.Value) bool { return sameError(part, here.value) }) != nil {
				next.want = here.value
			}
			w.add(next)
		case l.kind == answers, l.kind == quotes && here.how == wrapped:
		case narrow && !v.wanted(l.to), l.kind == holds && whole && !narrow && here.value.Is(value.Object):
		default:
			w.add(next)
		}
	}
}

// descend goes into the frame that returned or stored a value.
func (w *walk) descend(v visit, l link) {
	for up := v.call; up != nil; up = up.Caller {
		if up.from == l.from && slices.Equal(up.inputs, l.inputs) {
			return // recursion leads to no origin of its own
		}
	}
	if l.from.walks++; l.from.walks > popular && len(w.origins) >= fewOrigins {
		w.isCut = true
		return
	}
	var anchored *anchor
	if f := l.from.frame; slices.ContainsFunc(l.inputs, mayBeOrigin) || !f.focus.set() && !f.succeeds {
		anchored = l.from.anchorFor(v.place().Site, v.call)
	}
	for _, exit := range l.from.exits {
		if w.isOver() {
			return
		}
		fn := l.from.frame.fn
		call := &Call{
			Func: fn, Site: v.place().Site, Caller: v.call, Exit: ir.Site{Func: fn, Reg: exit.at},
			frame: l.from.frame, from: l.from, inputs: l.inputs, tested: l.to, anchor: anchored,
		}
		if v.call != nil {
			call.walkDivisor = v.call.walkDivisor
		}
		next := v.to(exit.steps[l.slot])
		next.call = call
		w.add(next)
	}
}

func mayBeOrigin(input *step) bool {
	return input.traced() && input.value.Find(func(v *value.Value) bool { return isError(v) || v.Is(value.Const, value.Quote) }) != nil
}

// ascend goes from an argument to what the caller gave for it.
func (w *walk) ascend(v visit) {
	switch call, index := v.call, v.step.input; {
	case call == nil:
	case index < len(call.inputs) && call.inputs[index].traced():
		if v.step, v.call = call.inputs[index], call.Caller; len(v.found) > 0 {
			v.trail = new(*v.trail)
			v.foundByHelper = true
		}
		w.add(v)
	case index < len(call.inputs) && v.code:
		w.origins = append(w.origins, &Origin{Place: Place{Site: call.Site, Call: call.Caller, tested: call.tested}, How: Passed, Value: v.step.value})
	case call.frame != nil:
		for _, source := range call.frame.sources {
			if slot := slices.Index(source.params, index); slot >= 0 {
				w.descend(v, link{from: source.from, slot: slot})
			}
		}
	}
}

func (w *walk) arrive(v visit) {
	here := v.step
	if v.want != nil && slices.ContainsFunc(here.links, func(l link) bool { return l.kind == holds && v.wanted(l.to) }) {
		for _, l := range here.links {
			if l.kind == holds && v.wanted(l.to) {
				w.add(v.to(l.to))
			}
		}
		return
	}
	origin := &Origin{
		Place: v.place(), How: here.how, Value: cmp.Or(v.object, here.value), Doubt: v.doubt, Note: here.note,
		Found: v.found, FoundByHelper: v.foundByHelper, Wraps: v.wraps, Details: v.details, held: v.held,
	}
	if w.hasTwin(origin) {
		return
	}
	// A status that is built with another's code is still that failure.
	var codes []*Origin
	if !slices.Contains(w.within, here) && len(w.within) < len(anchor{}) {
		codes = origin.linked(coded, append(slices.Clip(w.within), here)...)
	}
	inherits := func(code *Origin) bool {
		return !code.Value.Is(value.Const) || code.How == Converted || code.How == OfNil
	}
	if len(codes) == 0 || !slices.ContainsFunc(codes, inherits) {
		w.origins = append(w.origins, origin)
		return
	}
	for _, code := range codes {
		if inherits(code) {
			code.Wraps, code.Details = slices.Concat(v.wraps, []Place{origin.Place}, code.Wraps), slices.Concat(v.details, code.Details)
			w.origins = append(w.origins, code)
		}
	}
}

// hasTwin reports whether the walk has found the same error at the same place, by the same innermost calls.
func (w *walk) hasTwin(origin *Origin) bool {
	return slices.ContainsFunc(w.origins, func(found *Origin) bool {
		if found.step != origin.step || found.Value != origin.Value || found.Doubt && !origin.Doubt || !slices.Equal(found.Found, origin.Found) {
			return false
		}
		a, b := found.Call, origin.Call
		for range len(anchor{}) {
			if a == nil || b == nil || a.Site != b.Site {
				return a == b
			}
			a, b = a.Caller, b.Caller
		}
		return true
	})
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
