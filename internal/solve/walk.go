package solve

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file walks back from a step to the places where its value was made.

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

// visitKey has the IDs of a visit's step, of the value that it is after, of its anchor and of the first error found.
type visitKey struct {
	step, want, anchor, found uint32
	doubt                     bool
}

// walk goes back from some steps to their origins, breadth first, so that each is found by a shortest way.
type walk struct {
	// visits are all that have been added. Those before next are done.
	visits  []visit
	next    int
	seen    map[visitKey]struct{}
	origins []*Origin
	// boxes stand in for the origins of a struct that has none, since it was put together as part of another.
	boxes []visit
	limit int
	// within are the statuses whose codes this walk is after.
	within []*step
	// isCut says that it has left out the origins behind a popular outcome.
	isCut  bool
	shared *walks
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

// walks is what all the walks of a solver share.
type walks struct {
	// spare are finished ones, whose memory the next ones use. There are many thousands, and each is soon over.
	spare []*walk
	// anchors counts those that have been made.
	anchors uint32
	// twice remembers isCalledTwice.
	twice map[ir.Site]bool
	// wrapped returns the error inside any number that only wrap, or nil. It may not be set.
	wrapped func(*value.Value) *value.Value
}

// isCalledTwice reports whether a call's function has another of the same callee, which may be given other arguments.
func (w *walks) isCalledTwice(call ir.Site) bool {
	is, known := w.twice[call]
	if !known {
		is = hasSecondCall(call)
		if w.twice == nil {
			w.twice = map[ir.Site]bool{}
		}
		w.twice[call] = is
	}
	return is
}

func hasSecondCall(call ir.Site) bool {
	callee := call.Instr().Callee()
	if callee == "" {
		return false
	}
	for other := range call.Func.Sites {
		if other != call && other.Instr().Name == call.Instr().Name && other.Instr().Callee() == callee {
			return true
		}
	}
	return false
}

func (c *Call) newWalk() *walk {
	shared := &walks{}
	if c != nil && c.frame != nil {
		shared = c.frame.walks
	}
	last := len(shared.spare) - 1
	if last < 0 {
		return &walk{seen: map[visitKey]struct{}{}, limit: evidenceWalk, shared: shared}
	}
	w := shared.spare[last]
	shared.spare = shared.spare[:last]
	clear(w.seen)
	*w = walk{visits: w.visits[:0], seen: w.seen, limit: evidenceWalk, shared: shared}
	return w
}

func originsOf(s *step, call *Call) []*Origin {
	w := call.newWalk()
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
	if v.want == nil && v.object == nil && w.shared.wrapped != nil {
		v.want = w.shared.wrapped(v.step.value)
	}
	if at := v.step.value; v.want != nil || !at.Is(value.Object, value.Const, value.List, value.Nil) {
		v.object = nil
	} else if v.object == nil && at.Type != "" && (at.Name == value.ErrorMark || at.Is(value.Const)) {
		v.object = at
	}
	v.doubt = v.doubt || v.step.value.Doubt && !v.step.value.Is(value.Quote, value.List)
	key := visitKey{step: v.step.id, want: uint32(cmp.Or(v.want, v.object).ID()), doubt: v.doubt}
	if v.call != nil && v.call.anchor != nil {
		key.anchor = v.call.anchor.id
	}
	if len(v.found) > 0 {
		key.found = uint32(v.found[0].ID())
	}
	if before := len(w.seen); !w.isOver() {
		if w.seen[key] = struct{}{}; len(w.seen) > before {
			w.visits = append(w.visits, v)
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

// run finishes the walk, which is of no use once the next has started.
func (w *walk) run() []*Origin {
	defer func() { w.shared.spare = append(w.shared.spare, w) }()
	for ; w.next < len(w.visits); w.next++ {
		if last := len(w.visits) - 1; len(w.seen) >= w.limit && len(w.origins) == 0 { // depth first, to find one at least
			w.visits[w.next], w.visits[last] = w.visits[last], w.visits[w.next]
		}
		switch v := w.visits[w.next]; v.step.how {
		case given:
			w.ascend(v)
		case copied, wrapped:
			w.through(v)
		default:
			w.arrive(v)
		}
	}
	for _, v := range w.boxes {
		if len(w.origins) == 0 || w.origins[0].step.note == boxedNote {
			made := v.origin(Made)
			made.Note, w.origins = "", append(w.origins, made)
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

func (v visit) origin(how How) *Origin {
	return &Origin{
		Place: v.place(), How: how, Value: cmp.Or(v.object, v.step.value), Doubt: v.doubt, Note: v.step.note,
		Found: v.found, FoundByHelper: v.foundByHelper, Wraps: v.wraps, Details: v.details, held: v.held,
	}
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
	case here.note == boxedNote && v.want == nil:
		w.boxes = append(w.boxes, v)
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
	} else if site := v.place().Site; site.Valid() && w.shared.isCalledTwice(site) {
		anchored = l.from.anchorFor(site, v.call)
	}
	tested := v.step.testedBefore(l.from)
	for _, exit := range l.from.exits {
		if w.isOver() {
			return
		}
		fn := l.from.frame.fn
		call := &Call{
			Func: fn, Site: v.place().Site, Caller: v.call, Exit: ir.Site{Func: fn, Reg: exit.at},
			frame: l.from.frame, from: l.from, inputs: l.inputs, tested: tested, anchor: anchored,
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
	origin := v.origin(here.how)
	if w.hasTwin(origin) {
		return
	}
	// A status that is built with another's code is still that failure.
	var codes []*Origin
	if !slices.Contains(w.within, here) && len(w.within) < anchorDepth {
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
		for range anchorDepth {
			if a == nil || b == nil || a.Site != b.Site {
				return a == b
			}
			a, b = a.Caller, b.Caller
		}
		return true
	})
}
