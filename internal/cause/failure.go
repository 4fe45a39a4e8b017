package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Finder gathers the evidence about failures. It is not safe for concurrent use.
type Finder struct {
	*solve.Solver

	located map[*solve.Origin][]*Failure
	locals  map[part]local
	results map[resultKey]local
	givens  map[givenKey]Reads
	users   map[*ir.Func][][]ir.Site
	forks   map[fork]bool
	// phrases and meanings remember what the table of words says of messages and of names.
	phrases, meanings map[string]Kind
	// precedents has the code that the project gives each sentinel or error type.
	precedents map[string]precedent
	// byValue is the same for an error of the project's own type, with the kind or the HTTP status that its fields hold.
	byValue map[*value.Value]precedent
	// noUser has the codes that it gives, and where, when a function finds no user for the call.
	noUser map[string]map[source.Pos]catalog.Code
	// epoch counts the changes to the evidence, from 1.
	epoch int
}

// NewFinder returns a finder for the code that a solver has in view.
func NewFinder(solver *solve.Solver) *Finder {
	f := &Finder{
		Solver: solver, epoch: 1, noUser: map[string]map[source.Pos]catalog.Code{}, located: map[*solve.Origin][]*Failure{},
		locals: map[part]local{}, results: map[resultKey]local{}, givens: map[givenKey]Reads{}, forks: map[fork]bool{},
		users: map[*ir.Func][][]ir.Site{}, precedents: map[string]precedent{}, byValue: map[*value.Value]precedent{},
		phrases: map[string]Kind{}, meanings: map[string]Kind{},
	}
	solver.LookThroughWrappers(func(typeKey string) bool { return f.meaningOf(typeKey) != None })
	return f
}

// Failure is the origin of an error, with the evidence of why it was made.
type Failure struct {
	*solve.Origin
	// At is where the code decides to fail: the origin, or the call of the helper or the mapper that holds it.
	At    solve.Place
	Guard Guard
	// Mapper is where a mapper gave the error that it was handed this answer, for want of a test that it passed.
	// InMapper says that At is itself in one, on the branch of a test that did pass.
	Mapper   solve.Place
	InMapper bool
	// Choice is where a branch picked the code, if that is not where the status is built.
	Choice *solve.Origin

	finder         *Finder
	answered       []*solve.Origin
	from, siblings []*Failure
	message        *message
	// advised replaces its own cause, for a failure that is answered like another.
	advised *Cause
	weighed weighed
	calls   []ir.Site
}

// Of gathers the evidence for an origin. A status whose code is picked by one of several branches has a failure for each.
func (f *Finder) Of(origin *solve.Origin) []*Failure {
	if f.located[origin] == nil {
		f.located[origin] = f.locateEach(origin)
	}
	return f.located[origin]
}

func (f *Finder) locateEach(origin *solve.Origin) (failures []*Failure) {
	for _, code := range origin.Code() {
		if code.How == solve.Chosen || code.How == solve.Unset || code.How == solve.Missing {
			failures = append(failures, f.locate(origin, code))
		}
	}
	if len(failures) == 0 {
		return []*Failure{f.locate(origin, nil)}
	}
	return failures
}

// All is Of for several origins.
func (f *Finder) All(origins []*solve.Origin) (failures []*Failure) {
	for _, origin := range origins {
		if origin.Site.Valid() {
			failures = append(failures, f.Of(origin)...)
		}
	}
	return failures
}

// locate finds the branch that decides on a failure.
func (f *Finder) locate(origin, choice *solve.Origin) *Failure {
	failure := &Failure{Origin: origin, At: origin.Place, Choice: choice, finder: f}
	if origin.How == solve.Failed || origin.How == solve.Gap {
		failure.Guard = f.inputAt(origin)
		return failure
	}
	if origin.How == solve.Loaded && isWrappedOnTheSpot(origin) {
		failure.At = origin.Wraps[len(origin.Wraps)-1] // the call that wraps a sentinel on the spot says more about it
	}
	if choice != nil && failure.decidedAt(choice.Place) {
		if choice.Site.Func != failure.At.Site.Func || failure.InMapper {
			failure.At = choice.Place
		}
		return failure
	}
	for place := failure.At; !failure.decidedAt(place); {
		outer, ok := place.Outer()
		if !ok || !outer.Site.Instr().Calls() || !failure.Mapper.Site.Valid() && (place.Call.Succeeds() || len(place.Site.Func.Serves) > 0) {
			break
		}
		place, failure.At = outer, outer
	}
	return failure
}

func isWrappedOnTheSpot(origin *solve.Origin) bool {
	if len(origin.Wraps) == 0 {
		return false
	}
	wrap := origin.Wraps[len(origin.Wraps)-1].Site
	return wrap.Func == origin.Site.Func && wrap.Block() == origin.Site.Block()
}

// decidedAt takes the guard of a place, and reports whether that is what decides on the failure.
func (f *Failure) decidedAt(place solve.Place) bool {
	answered := place.Answered()
	guard := f.finder.GuardAt(place.Site, place.Call, len(answered) > 0)
	if f.How == solve.Converted && place.Site == f.Site {
		guard = Guard{Form: Answer}
	}
	handed := guard.Form == Answer && !slices.ContainsFunc(answered, func(from *solve.Origin) bool { return isBelow(from, place.Call) })
	switch {
	case f.Mapper.Site.Valid(): // the mapper's tests still hold, and its caller's add to them
		if guard.Form == Answer {
			f.Guard.Args, f.Guard.Tests = guard.Args, append(f.Guard.Tests, guard.Tests...)
		}
		return slices.ContainsFunc(f.answered, func(from *solve.Origin) bool { return isBelow(from, place.Call) })
	case handed && !guard.Recognises():
		f.Mapper, f.Guard, f.answered = place, guard, answered
		return false
	}
	f.Guard, f.answered, f.InMapper = guard, answered, handed
	return guard.Form != Unguarded && (guard.Form == Answer || guard.Form == Done || guard.Reads.Any() || place.Call == nil || place.Call.Succeeds())
}

// isBelow reports whether an error was made in a call or in one that it made, and was not handed to it.
func isBelow(origin *solve.Origin, call *solve.Call) bool {
	if origin.Note == solve.NextNote || origin.Site.Valid() && origin.Site.Instr().Op == ir.Param {
		return false
	}
	for up := origin.Call; up != nil; up = up.Caller {
		if up == call {
			return true
		}
	}
	return false
}

func (f *Finder) inputAt(origin *solve.Origin) Guard {
	site, role := origin.Site, rpc.FuncOf(origin.Note).Role
	switch {
	case site.Instr().Op == ir.Load && site.Arg(0).Instr().Op == ir.FieldAddr: // the error that a query keeps
		reads := f.ReadsAt(site.Arg(0).Arg(0), origin.Call)
		return Guard{Form: Input, Reads: reads, Keyed: reads.Has(Request | ByRequest | BySecret)}
	case !site.Instr().Calls():
		return Guard{}
	case role == rpc.ContextErr || role == rpc.ContextCause:
		return Guard{Form: Done, Reads: f.ReadsAt(contextOf(site), origin.Call)}
	}
	reads := f.bind(f.inputsOf(site), site.Func, origin.Call)
	// A row or a reply stands for its query.
	isOfQuery := func() bool {
		return len(site.Instr().Args) > 0 && !site.Arg(0).Instr().Sort.Scalar() && f.ReadsAt(site.Arg(0), origin.Call).Has(ByRequest|BySecret)
	}
	return Guard{Form: Input, Reads: reads, Keyed: reads.Has(Request) || isOfQuery()}
}

// Quoted returns the failures whose text is in this one's, or that it holds.
func (f *Failure) Quoted() []*Failure {
	inner := f.Inner()
	if f.How == solve.Loaded && f.At.Site != f.Site && len(f.Wraps) > 0 {
		inner = append(inner, f.Wraps[len(f.Wraps)-1].Quoted()...)
	}
	return f.finder.All(inner)
}

// From returns the failures that this one answers: those that it quotes, or else the one that its branch tested.
func (f *Failure) From() []*Failure {
	if f.from == nil {
		// A status may be given an error that is made on the spot, as its message.
		f.from = slices.DeleteFunc(f.Quoted(), func(from *Failure) bool {
			return from.How != solve.Failed && from.At.Site.Func == f.At.Site.Func && from.At.Site.Block() == f.At.Site.Block() && len(from.Inner()) == 0
		})
		f.from = f.withoutEnvelopes(f.from)
		// Where a branch picks only the code, the status that is built later quotes the errors of all the branches.
		switch picked := f.Choice != nil && (f.At.Site == f.Choice.Site || f.IsMapped() && len(f.answered) > 0); {
		case f.Guard.Form != Answer:
		case len(f.from) == 0 || picked:
			f.from = f.finder.All(f.answered)
		case slices.ContainsFunc(f.from, f.hasTested):
			f.from = append(f.from, f.finder.All(f.unquoted())...)
		}
		f.from = append(make([]*Failure, 0, len(f.from)), f.from...)
	}
	return f.from
}

// hasTested reports whether another failure is one that the branch has tested.
func (f *Failure) hasTested(other *Failure) bool {
	return slices.ContainsFunc(f.answered, func(from *solve.Origin) bool { return from.Site == other.Site })
}

// unquoted returns the errors that the branch has tested and that leave no trace in its text, since they are of a type
// whose Error method only gives a field.
func (f *Failure) unquoted() []*solve.Origin {
	return slices.DeleteFunc(slices.Clone(f.answered), func(tested *solve.Origin) bool {
		return !tested.Value.Is(value.Object) || slices.ContainsFunc(f.from, func(from *Failure) bool { return from.Site == tested.Site })
	})
}

// OnlyMentions reports whether the failure has another's text in it, but is the answer to some third one:
//
//	if flushErr != nil { return fmt.Errorf("%v, after %v", flushErr, err) }
func (f *Failure) OnlyMentions(quoted *Failure) bool {
	isWhole := len(f.answered) > 0 && !slices.ContainsFunc(f.answered, func(from *solve.Origin) bool { return from.How == solve.Gap })
	return f.Guard.Form == Answer && f.At.Site == f.Site && isWhole && !f.hasTested(quoted)
}

// withoutEnvelopes looks through an error type that is filled in on the spot to give a cause other words.
func (f *Failure) withoutEnvelopes(quoted []*Failure) (causes []*Failure) {
	for _, from := range quoted {
		if from.How == solve.Made && from.Value.Is(value.Object) && from.IsPlain() && from.Site.Func == f.Site.Func && from.Site.Block() == f.Site.Block() {
			causes = append(causes, from.Quoted()...)
		} else {
			causes = append(causes, from)
		}
	}
	return causes
}

// IsPickedBelow reports whether a function that the failure's branch calls has a condition on the way to it.
func (f *Failure) IsPickedBelow() bool {
	for place, ok := f.Place, true; ok && place.Site != f.At.Site; place, ok = place.Outer() {
		if slices.ContainsFunc(place.Site.Tests(), func(test ir.Test) bool { return !asksCodeGiven(ir.Site{Func: place.Site.Func, Reg: test.Cond}) }) {
			return true
		}
	}
	return false
}

// asksCodeGiven recognises a helper's test of the code that it is passed, as for the level to log at.
func asksCodeGiven(cond ir.Site) bool {
	return cond.Instr().Op == ir.Compare && cond.Arg(0).Instr().Op == ir.Param && cond.Arg(0).Instr().Sort == ir.Code
}

// AnswersAny reports whether a branch gives the failure for whatever a call fails with.
func (f *Failure) AnswersAny() bool {
	return f.Guard.Form == Answer && !f.Guard.Recognises() && !f.Guard.Indirect && !f.IsMapped()
}

// ReplacesAny is AnswersAny for a plain error that takes no second failure to be made.
func (f *Failure) ReplacesAny() bool {
	return f.AnswersAny() && f.IsPlain() && !f.At.Site.FollowsTwoFailures()
}

// AnswersOnly reports whether the failure answers others, and something holds of them all.
func (f *Failure) AnswersOnly(holds func(*Failure) bool) bool {
	return len(f.From()) > 0 && !slices.ContainsFunc(f.From(), func(from *Failure) bool { return !holds(from) })
}

// IsMapped reports whether a mapper gave the failure its form for want of a better one.
func (f *Failure) IsMapped() bool { return f.Mapper.Site.Valid() }

// Function returns the name of the function that the failure is decided in.
func (f *Failure) Function() string { return f.At.Site.Func.Name }

// Cited returns the place to show for the failure. A dependency's error that says nothing to the caller is one of many
// that its function has, so the user's call of that function stands for it.
func (f *Failure) Cited() solve.Place {
	if f.finder.IsOwn(f.At.Site.Func.Package) || f.Value.Is(value.Status) || f.Why("").Callers() {
		return f.At
	}
	for place, ok := f.At.Outer(); ok; place, ok = place.Outer() {
		if f.finder.IsOwn(place.Site.Func.Package) && place.Site.Instr().Callee() != "" {
			return place
		}
	}
	return f.At
}

// Callee returns the key of the function or interface method that a failure comes out of, seen from a call further out.
func (f *Failure) Callee(from *solve.Call) string {
	key := f.Note
	if f.How == solve.Gap {
		key = f.Site.Instr().Callee()
	}
	for call := f.Call; call != nil && call != from && call.Caller != nil; call = call.Caller {
		if call.Site.Valid() && call.Site.Instr().Calls() {
			if key = call.Site.Instr().Callee(); key == "" {
				key = ir.Outermost(call.Func.Key)
			}
		}
	}
	return key
}

// IsPlain reports whether the failure has no status of any family.
func (f *Failure) IsPlain() bool {
	return f.Value.Fails() && !f.IsContext() && !slices.ContainsFunc([]rpc.Family{rpc.GRPC, rpc.ConnectV1, rpc.ConnectV2}, func(family rpc.Family) bool {
		return slices.ContainsFunc(f.finder.Wire(f.Value, family), func(sent solve.Sent) bool {
			return sent.Form != solve.Uncoded && (family == rpc.GRPC || sent.Code != catalog.DeadlineExceeded) // only connect knows os's deadline
		})
	})
}

// IsContext reports whether the failure is a context's error.
func (f *Failure) IsContext() bool {
	return f.Value.Sentinel == rpc.ContextCanceled || f.Value.Sentinel == rpc.ContextDeadline
}

// IsOfStream reports whether the failure is the transport's, or the end of a stream.
func (f *Failure) IsOfStream() bool {
	return f.Value.Is(value.Transport) || f.Value.Sentinel == rpc.EOF
}

// Status returns the code that the failure has by itself, and its family. It fails unless there is exactly one.
func (f *Failure) Status() (catalog.Code, rpc.Family, bool) {
	if code, ok := f.Value.Number(); ok && f.Value.Type == "" {
		return catalog.Code(code), rpc.NoFamily, true
	}
	if f.Value.Is(value.Status) {
		return f.Value.Code, f.Value.Family, true
	}
	if !f.Value.Fails() || f.IsContext() {
		return 0, 0, false
	}
	sent := f.finder.Wire(f.Value, rpc.GRPC)
	if len(sent) == 0 { // its GRPCStatus method never returns
		return 0, 0, false
	}
	return sent[0].Code, rpc.GRPC, len(sent) == 1 && sent[0].Form == solve.Coded && f.finder.Method(f.Value.Type, rpc.StatusMethod) != nil
}
