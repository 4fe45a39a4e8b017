package solve

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file searches an error's chain as package errors does, calling the methods of the types that it meets.

// found is the result of a search: what it can find, and whether it can come to the end and find nothing.
type found struct {
	hits          []*value.Value
	misses, doubt bool
}

func (f *found) add(other found) {
	for _, hit := range other.hits {
		if !slices.Contains(f.hits, hit) {
			f.hits = append(f.hits, hit)
		}
	}
	f.doubt = f.doubt || other.doubt
}

func foundIf(answer value.Answer, hit *value.Value) found {
	if answer == value.No {
		return found{misses: true}
	}
	return found{hits: []*value.Value{hit}, misses: answer != value.Yes, doubt: answer == value.Unsure}
}

// search visits the links of a chain, depth first, until one matches.
func (s *Solver) search(v *value.Value, match func(link *value.Value) found, within ...*value.Value) found {
	result := match(v)
	if !result.misses || slices.Contains(within, v) {
		return result
	}
	result.misses = false
	for _, inner := range s.innerErrors(v, "Unwrap") {
		misses := true
		for _, link := range inner {
			if link.Is(value.Maybe) || misses && !link.IsNil() {
				below := s.search(link.Entry(), match, append(within, v)...)
				// What an Unwrap that can't be followed returns is one error, which we can't tell.
				below.doubt = below.doubt || link.Entry().Is(value.Unknown) && v.Find(func(part *value.Value) bool { return part == link.Entry() }) == nil
				result.add(below)
				misses = misses && (below.misses || link.Is(value.Maybe))
			}
		}
		result.misses = result.misses || misses
	}
	return result
}

// innerErrors returns each list of errors that a link can unwrap to, by Unwrap or by Cause.
func (s *Solver) innerErrors(v *value.Value, method string) (alternatives [][]*value.Value) {
	switch {
	case v.Is(value.Wrap) && slices.Contains(rpc.WrapperMethods(v.Name), method), v.Is(value.Status) && method == "Unwrap":
		return [][]*value.Value{v.Parts}
	case s.Method(v.Type, method) == nil:
		return [][]*value.Value{nil}
	}
	for _, inner := range s.callMethodOn(v, method) {
		parts := []*value.Value{inner}
		if inner.Is(value.List) && (inner.Type == "" || s.Method(v.Type, method).Returns != ir.Error) {
			parts = inner.Parts
		}
		alternatives = append(alternatives, value.Map(parts, func(part *value.Value) *value.Value {
			if part == nil || part.Entry().Is(value.Data, value.Shared, value.Splice) {
				return s.Pool.Holding(value.Maybe, s.Pool.Unknown)
			}
			return part
		}))
	}
	return alternatives
}

// host returns a run that belongs to no function, for the calls that a library or the server makes.
func (s *Solver) host() *run { return &run{Solver: s, frame: &frame{}} }

// callMethodOn returns what a method of an error's type can return.
func (s *Solver) callMethodOn(receiver *value.Value, name string, args ...*value.Value) (results []*value.Value) {
	r := s.host()
	c := indirect(ir.None, []ir.Sort{s.Method(receiver.Type, name).Returns})
	for i, arg := range append([]*value.Value{s.Pool.Sure(receiver)}, args...) {
		c.args = append(c.args, r.input(i, arg, false))
	}
	for _, f := range r.callMethod(&state{}, c, receiver.Type, name) {
		var result *value.Value
		if len(f.results) > 0 {
			result = r.freeze(f.st, ir.None, f.results[0]).val()
		}
		if !f.panics && !slices.Contains(results, result) {
			results = append(results, result)
		}
	}
	return results
}

// statusOf finds the status that a family's library takes an error to have. A type whose status is nil has none.
func (s *Solver) statusOf(err *value.Value, family rpc.Family, shallow bool) found {
	lacks := false
	match := func(link *value.Value) (result found) {
		switch {
		case link.Is(value.Status, value.Remote, value.Transport):
			return foundIf(value.AnswerOf(link.Family == family), link)
		case link.Is(value.Unknown):
			return foundIf(value.Either, link)
		case s.Method(link.Type, "As") != nil && s.Method(link.Type, rpc.StatusMethod) == nil && !shallow:
			return s.statusesHeld(link, family)
		case family != rpc.GRPC || s.Method(link.Type, rpc.StatusMethod) == nil:
			return found{misses: true}
		}
		statuses := s.callMethodOn(link, rpc.StatusMethod)
		if len(statuses) == 0 { // the method always panics
			return foundIf(value.Either, s.Pool.Unknown)
		}
		for _, status := range statuses {
			if lacks = lacks || status.IsNil(); status == nil || status.Is(value.Data) {
				status = s.Pool.Unknown
			}
			if !status.IsNil() {
				result.add(found{hits: []*value.Value{status}, doubt: len(statuses) > 1})
			}
		}
		return result
	}
	var result found
	if shallow || family == rpc.GRPC && !rpc.KeepsWrappedStatus(s.GRPC) {
		result = match(err)
	} else {
		result = s.search(err, match)
	}
	result.misses = result.misses || lacks
	return result
}

// statusesHeld is statusOf for an error with an As method, which may hand the search to any error that it holds.
func (s *Solver) statusesHeld(link *value.Value, family rpc.Family) found {
	result := found{misses: true}
	link.Find(func(part *value.Value) bool {
		if part != link && isError(part) && s.Method(part.Type, "As") == nil {
			result.add(s.statusOf(part, family, true))
		}
		return false
	})
	result.doubt = len(result.hits) > 0
	return result
}

// contextCodes finds the context errors in a chain, as statuses.
func (s *Solver) contextCodes(err *value.Value) (result found) {
	for code, sentinel := range [...]string{catalog.Canceled: rpc.ContextCanceled, catalog.DeadlineExceeded: rpc.ContextDeadline} {
		if sentinel == "" {
			continue
		}
		is := s.is(err, s.Pool.Sentinel(sentinel))
		if len(is.hits) > 0 {
			result.add(found{hits: []*value.Value{s.built(s.Pool.Int(code), rpc.GRPC)}, doubt: is.doubt})
		}
		if !is.misses {
			return result
		}
	}
	result.misses = true
	return result
}

// is answers errors.Is. Its hits are the links that match.
func (s *Solver) is(err, target *value.Value) found {
	return s.search(err, func(link *value.Value) found {
		answer := value.Equal(link, target)
		switch {
		case answer == value.Yes:
		case target.Is(value.Status) && link.Family == target.Family && link.Is(value.Remote, value.Transport): // statuses compare by value
			answer = value.Either
		case target.Is(value.Status) && link.Is(value.Status) && link.Sentinel == "" && link.Code == target.Code:
			answer = value.Unsure
		case link.Is(value.Remote, value.Transport) && link.Family != rpc.GRPC && (target.Sentinel == rpc.ContextCanceled || target.Sentinel == rpc.ContextDeadline):
			answer = value.Either // connect keeps the error of the caller's own context
		case s.Method(link.Type, "Is") != nil:
			answer = s.answerOf(s.callMethodOn(link, "Is", target), answer)
		case answer == value.Either && !isRefinable(link):
			answer = value.Unsure
		}
		return foundIf(answer, link)
	})
}

// answerOf sums up what a predicate can return. If that is false, the answer is the one given.
func (s *Solver) answerOf(results []*value.Value, otherwise value.Answer) value.Answer {
	switch {
	case len(results) == 0 || len(results) == 1 && results[0] == s.Pool.False:
		return otherwise
	case len(results) == 1 && results[0] == s.Pool.True:
		return value.Yes
	}
	return value.Unsure
}

// isOnlyShown reports whether the answer to a test decides nothing, and so is no sign that the error can be that one:
//
//	log.Printf("missing: %v", os.IsNotExist(err))
func (r *run) isOnlyShown(c call) bool {
	if c.at == ir.None || c.instr.Op != ir.Call {
		return false
	}
	test := r.site(c.at)
	if branch := test.BlockEnd(); branch.Instr().Op == ir.If && branch.Arg(0) == test {
		return false // the usual case, which spares a search
	}
	return test.IsOnlyVariadicArgument()
}

func (r *run) testIs(st *state, c call, err *step, target *value.Value) []fork {
	switch {
	case target == nil || target.Is(value.Data, value.Shared):
		if err.value.IsNil() {
			return only(st, r.truth(value.No, false))
		}
		return only(st, r.truth(value.Unsure, false))
	case err.value.IsNil() || target.IsNil():
		return only(st, r.truth(value.Equal(err.value, target), false))
	}
	return r.answered(st, c, err, r.is(err.value, target), target)
}

// testSentinel is os.IsNotExist and its like, which do not unwrap.
func (r *run) testSentinel(st *state, c call, err *step, key string) []fork {
	target := r.Pool.Sentinel(key)
	return r.answered(st, c, err, foundIf(value.Equal(err.value, target), err.value), target)
}

func (r *run) answered(st *state, c call, err *step, result found, target *value.Value) (forks []fork) {
	doubt := result.doubt || err.value.Doubt || target.Doubt
	// A library may or may not heed its context. Code that tests for that error takes it that it does.
	expected := !result.doubt && (target.Sentinel == rpc.ContextCanceled || target.Sentinel == rpc.ContextDeadline)
	for _, hit := range result.hits {
		forks = append(forks, fork{st: r.narrowed(st, c.at, err, hit, target), results: []*step{r.truth(value.Yes, doubt && !expected)}})
	}
	if result.misses {
		forks = append(forks, fork{st: st, results: []*step{r.truth(value.No, doubt)}})
	}
	return forks
}

// narrowed returns the state in which a link of an error has turned out to be a particular error. One that we can't
// tell may have a status besides.
func (r *run) narrowed(st *state, at ir.Reg, err *step, link, to *value.Value) *state {
	switch {
	case link.Is(value.Library) && !to.Is(value.Unknown):
		return r.refined(st, at, err, link, r.Pool.Doubted(to, link.Doubt))
	case link.Is(value.Unknown) && !to.Is(value.Unknown) && err.value.Find(func(v *value.Value) bool { return v == to }) == nil:
		return r.refined(st, at, err, link, r.Pool.Wrapped(rpc.JoinMaker, to, link))
	}
	return st
}

func (r *run) testAs(st *state, c call, err *step) (forks []fork) {
	typeKey, sort := c.instr.Type, ir.Fault
	var target *value.Value
	if len(c.args) > 1 {
		if target = c.args[1].val(); c.instr.Op != ir.Call || typeKey == "" && target != nil {
			typeKey = strings.TrimPrefix(r.values(c.args[1:])[0].Type, "*")
		}
	}
	if rpc.ErrorType(rpc.ConnectV1) == typeKey || rpc.ErrorType(rpc.ConnectV2) == typeKey {
		sort = ir.Error
	}
	result, links := found{misses: true}, map[*value.Value]*value.Value{}
	if !err.value.IsNil() {
		result = r.search(err.value, func(link *value.Value) found {
			answer, as := r.hasType(link, typeKey, sort)
			if as == nil || answer == value.No && r.Method(link.Type, "As") != nil {
				as = r.Pool.Unknown
				if r.Method(link.Type, "As") != nil {
					answer = value.Unsure
				}
			}
			links[as] = link
			return foundIf(answer, as)
		})
	}
	doubt := result.doubt || err.value.Doubt
	for _, hit := range result.hits {
		next, as := st.clone(), r.view(c.at, hit, err)
		if links[hit] != hit {
			next = r.narrowed(next, c.at, err, links[hit], hit)
		}
		if target.Is(value.Ref) && next.content(target.Site) != nil {
			r.write(next, c.at, target, as, as)
		}
		forks = append(forks, fork{st: next, results: []*step{as, r.truth(value.Yes, doubt)}[len(c.args)-1:]})
	}
	if result.misses {
		forks = append(forks, fork{st: st, results: []*step{r.bare(r.Pool.Nil), r.truth(value.No, doubt)}[len(c.args)-1:]})
	}
	return forks
}

// unwrapped is errors.Unwrap, or the Cause of github.com/pkg/errors.
func (r *run) unwrapped(st *state, c call, err *step, role rpc.Role) (forks []fork) {
	add := func(v *value.Value) {
		forks = append(forks, only(st, r.view(c.at, r.Pool.Doubted(v, err.value.Doubt), err))...)
	}
	if role == rpc.FindsCause {
		for _, root := range r.rootCauses(err.value, nil) {
			add(root)
		}
		return forks
	}
	if err.value.Is(value.Unknown) { // it may wrap another of its kind
		add(err.value)
	}
	for _, inner := range r.innerErrors(err.value, "Unwrap") {
		several := err.value.Name == rpc.JoinMaker || r.Method(err.value.Type, "Unwrap") != nil && r.Method(err.value.Type, "Unwrap").Returns != ir.Error
		if len(inner) != 1 || several || inner[0].Is(value.Maybe) {
			add(r.Pool.Nil)
		}
		if len(inner) == 1 && !several {
			add(inner[0].Entry())
		}
	}
	return forks
}

func (s *Solver) rootCauses(v *value.Value, within []*value.Value) (roots []*value.Value) {
	for _, inner := range s.innerErrors(v, "Cause") {
		if len(inner) != 1 || slices.Contains(within, v) {
			roots = append(roots, v)
		} else {
			roots = append(roots, s.rootCauses(inner[0].Entry(), append(within, v))...)
		}
	}
	return roots
}

// errorMethod calls a method of an error whose type is a library's secret.
func (r *run) errorMethod(st *state, c call, name string) ([]fork, bool) {
	err := c.args[0]
	switch v := err.val(); {
	case name == "Error" && len(c.args) == 1:
		return only(st, r.textOf(st, c, name)), true
	case v == nil || !isError(v) || v.Type != "":
		return nil, false
	case (name == "Unwrap" || name == "Cause") && c.returns(is(ir.Error)):
		return r.unwrapped(st, c, err, rpc.Unwraps), true
	case name == "Unwrap" && v.Is(value.Wrap):
		return only(st, r.derive(c.at, r.Pool.Of(value.Value{Kind: value.List, Parts: v.Parts}), same, err)), true
	case c.returns(is(ir.Status)) || c.returns(is(ir.Code)):
		return only(st, r.kept(st, c)), true
	case v.Is(value.Unknown) && c.returns(ir.Sort.Decisive):
		return only(st, r.view(c.at, v, err)), true
	}
	return only(st, r.computedBy(st, c)), true
}

// unwrapsOnce reports whether the user's code takes a single wrapper off an error. A loop or a recursion takes them all.
func (s *Solver) unwrapsOnce() bool {
	calls := s.Invokes("Unwrap")
	for _, key := range rpc.WithRole(rpc.Unwraps) {
		calls = slices.Concat(calls, s.Calls(key))
	}
	return slices.ContainsFunc(calls, func(call ir.Site) bool {
		recurs := slices.ContainsFunc(s.Calls(call.Func.Key), func(again ir.Site) bool { return again.Func == call.Func })
		return !call.Func.Test && !call.Block().InLoop && !recurs && call.Func.Name != "Unwrap"
	})
}
