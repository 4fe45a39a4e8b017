package solve

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// modelled executes a function that package rpc describes, because its source would not show what it does.
func (r *run) modelled(st *state, c call, key string, described rpc.Func) ([]fork, bool) {
	switch described.Role {
	case rpc.Builds:
		return only(st, r.build(st, c, described.Family)), true
	case rpc.Converts:
		return r.convert(st, c, key, described), true
	case rpc.FromContext:
		return r.fromContext(st, c, key), true
	case rpc.Keeps:
		return only(st, r.kept(st, c)), true
	case rpc.AddsDetails, rpc.SetsDetails:
		return r.detailed(st, c, described.Role), true
	case rpc.DescribesCall:
		return only(st, c.args[0]), c.args[0].val().Is(value.Object)
	case rpc.GivesText:
		return only(st, r.textOf(st, c, rpc.LastName(key))), true
	case rpc.MakesPlain:
		return only(st, r.plain(st, c, key, false)), true
	case rpc.Formats:
		return r.formatted(st, c, key), true
	case rpc.Wraps:
		return r.eachError(st, c, c.args[0], func(err *step) []fork { return only(st, r.wrap(st, c, key, err)) }), true
	case rpc.Joins:
		return r.joined(st, c, key), true
	case rpc.Unwraps, rpc.FindsCause:
		return r.eachError(st, c, c.args[0], func(err *step) []fork { return r.unwrapped(st, c, err, described.Role) }), true
	case rpc.TestsIs:
		if r.isOnlyShown(c) {
			return only(st, nil), true
		}
		return r.eachError(st, c, c.args[0], func(err *step) []fork { return r.testIs(st, c, err, c.args[1].val()) }), true
	case rpc.TestsComparable: // a library's own errors.Is starts with reflect.TypeOf(target).Comparable()
		ofError := c.instr.Op == ir.Invoke && r.site(c.at).Arg(0).Instr().Callee() == rpc.TypeOf && r.site(c.at).Arg(0).Arg(0).Plain().Instr().Sort == ir.Error
		if ofError {
			return only(st, r.truth(value.Yes, false)), true
		}
		return only(st, r.truth(value.Either, false)), true
	case rpc.TestsType: // of an error that the function is given, it has one true answer
		return only(st, r.truth(value.Either, slices.ContainsFunc(r.args, (*value.Value).Fails))), true
	case rpc.TestsSentinel:
		if r.isOnlyShown(c) {
			return only(st, nil), true
		}
		return r.eachError(st, c, c.args[0], func(err *step) []fork { return r.testSentinel(st, c, err, described.Sentinel) }), true
	case rpc.TestsAs:
		return r.eachError(st, c, c.args[0], func(err *step) []fork { return r.testAs(st, c, err) }), true
	case rpc.ContextErr, rpc.ContextCause:
		return r.contextError(st, c, key, described.Role), true
	case rpc.NeverFails:
		return []fork{r.ending(st, c, r.bare(r.Pool.Nil))}, true
	case rpc.Transports:
		return r.transport(st, c, "", rpc.ServerSide, cmp.Or(described.Family, rpc.GRPC)), true
	case rpc.Exits:
		return nil, true
	case rpc.Contains, rpc.MatchesText:
		if forks := r.searched(st, c.at, c.args[0].val(), value.Yes); forks != nil {
			return forks, true
		}
		return only(st, r.matched(st, c, key, described.Role)), true
	case rpc.RunsTask:
		return r.flight(st, c, key), true
	case rpc.MakesGroup, rpc.StartsTask, rpc.AwaitsTasks:
		return r.group(st, c, described.Role), true
	default:
		return r.wired(st, c, key, described)
	}
}

// textOf returns what a method gives as an error's text. That of a sentinel is known well enough to be a key.
func (r *run) textOf(st *state, c call, method string) *step {
	if v := c.args[0].val(); v != nil && v.Sentinel != "" && !v.Doubt {
		return r.derive(c.at, r.Pool.Of(value.Value{Kind: value.Quote, Name: method + " " + v.Sentinel, Quiet: v.Quiet}), quotes, c.args[0])
	}
	return r.computedBy(st, c)
}

// eachError gives a model an error to work on, when the path knows nothing about its argument.
func (r *run) eachError(st *state, c call, err *step, model func(*step) []fork) []fork {
	if err != nil && !err.value.Is(value.Data, value.Shared) {
		return model(err)
	}
	return append(model(r.bare(r.Pool.Nil)), model(r.gap(st, c.at, "an error that was put into an interface"))...)
}

// kept returns a status as an error, a code or a message, or the other way round.
func (r *run) kept(st *state, c call) *step {
	from := r.freeze(st, c.at, c.args[0])
	v := from.val()
	if v.Is(value.Object) { // a literal of the message
		at := slices.IndexFunc(v.Keys, func(key *value.Value) bool { return rpc.LastName(key.Name) == "Code" })
		switch {
		case at >= 0:
			v = r.built(v.Parts[at], rpc.GRPC)
		case v.Open:
			return nil
		default:
			v = r.built(r.Pool.Nil, rpc.GRPC)
		}
	}
	switch {
	case v == nil || v.Is(value.Data):
		return nil
	case v == r.anyError:
		return r.view(c.at, v, from)
	case c.results[0] == ir.Code || c.results[0] == ir.Number:
		return r.view(c.at, r.codeOf(v), from)
	case c.results[0] == ir.Error && v.Is(value.Status) && v.Code == catalog.OK && v.Family == rpc.GRPC:
		v = r.Pool.Nil
	case v.Sentinel != "" && v.Is(value.Status):
		plain := *v
		plain.Sentinel = ""
		v = r.Pool.Of(plain)
	}
	if !from.traced() {
		return r.bare(v)
	}
	return r.step(v, stepKind{at: c.at, how: copied, subject: from.subject}).linkTo(same, from)
}

const detailsNote = "details"

func (r *run) plain(st *state, c call, key string, doubt bool) *step {
	return r.quoting(st, c, r.origin(st, c.at, Made, r.worded(st, c, r.Pool.Of(value.Value{Kind: value.Plain, Doubt: doubt}), false), key), c.args)
}

// wrap returns the error that keeps the parts in its chain, or nil for nil.
func (r *run) wrap(st *state, c call, key string, parts ...*step) *step {
	if len(parts) == 1 && parts[0].value.IsNil() {
		return parts[0]
	}
	v := r.worded(st, c, r.Pool.Wrapped(rpc.PackageOf(key), r.values(parts)...), true)
	return r.step(v, stepKind{at: c.at, how: wrapped, note: key}).linkTo(same, parts...).linkTo(answers, r.tested(st, c.at))
}

func (r *run) formatted(st *state, c call, key string) []fork {
	list := r.contentOf(st, c.at, c.args[1])
	format, known := c.args[0].val().Text()
	_, exact := list.val().Len()
	var errs []*value.Value
	if list.val().Is(value.List) {
		errs = slices.DeleteFunc(value.Map(list.value.Parts, (*value.Value).Entry), func(v *value.Value) bool { return !isError(v) })
	}
	switch {
	case c.args[0].val().Is(value.Prose), known && !strings.Contains(format, "%w") && format != someFormat, !known && len(errs) == 0 && exact:
		return only(st, r.plain(st, c, key, false))
	case !known && len(errs) == 0, !list.val().Is(value.List, value.Nil):
		return only(st, r.gap(st, c.at, "an error that is formatted from arguments that are not known"))
	}
	var parts []*step
	if known && exact && format != someFormat {
		errs = nil
		for _, verb := range rpc.Verbs(format) {
			if verb.Letter == 'w' && verb.Arg >= 0 && verb.Arg < len(list.value.Parts) && !list.value.Parts[verb.Arg].IsNil() {
				errs = append(errs, list.value.Parts[verb.Arg])
			}
		}
	}
	for _, err := range errs {
		if err.Is(value.Data, value.Shared) {
			parts = append(parts, r.gap(st, c.at, "an error that was put into an interface"))
		} else {
			parts = append(parts, r.derive(c.at, r.Pool.Doubted(err, !known), inside, list))
		}
	}
	if len(parts) == 0 {
		return only(st, r.plain(st, c, key, false))
	}
	made := r.wrap(st, c, key, parts...)
	for _, other := range list.value.Parts {
		if !slices.Contains(errs, other) && (isError(other) || other.Is(value.Quote)) {
			made.linkTo(quotes, r.derive(c.at, other, inside, list))
		}
	}
	if !known {
		return append(only(st, made), only(st, r.plain(st, c, key, true))...)
	}
	return only(st, made)
}

// joined keeps at most two errors in one value, in each way that the order allows. A server sends the first status
// that it finds, and a mapper goes by the first test that holds, so a third adds no code.
func (r *run) joined(st *state, c call, key string) (forks []fork) {
	var sure, optional []*step
	for _, arg := range c.args {
		list := r.contentOf(st, c.at, arg)
		entries := r.values([]*step{list})
		if list.val().Is(value.List) && list.value.Type == "" {
			entries = list.value.Parts
		}
		for _, entry := range entries {
			parts := []*value.Value{entry.Entry()}
			if parts[0].Is(value.Wrap) && parts[0].Name == rpc.PackageOf(key) && parts[0].Sentinel == "" {
				parts = parts[0].Parts
			}
			for _, part := range parts {
				switch s := r.derive(c.at, part, inside, list); {
				case part.IsNil():
				case part.Is(value.Data, value.Shared, value.Splice):
					optional = append(optional, r.sharedErrors(st, c.at, part)...)
				case entry.Is(value.Maybe):
					optional = append(optional, s)
				default:
					sure = append(sure, s)
				}
			}
		}
	}
	add := func(parts ...*step) {
		parts = slices.Compact(slices.Clone(parts))
		if len(parts) == 1 || !r.isCrowded(c.at) && !slices.ContainsFunc(parts, func(part *step) bool { return part.value.Height() > 1 }) {
			forks = append(forks, only(st, r.wrap(st, c, key, parts...))...)
			return
		}
		for _, part := range parts { // the pairs are too many, and either may be the one that counts
			forks = append(forks, only(st, r.wrap(st, c, key, r.derive(c.at, r.Pool.Doubted(part.value, true), same, part)))...)
		}
	}
	switch len(sure) {
	case 0:
		forks = only(st, r.bare(r.Pool.Nil))
	case 1, 2:
		add(sure...)
	default:
		add(sure...)
		if r.site(c.at).Block().InLoop || len(sure) > 4 {
			forks = forks[:0]
			for _, other := range sure[1:] {
				add(sure[0], other)
			}
			add(sure[1], sure[len(sure)-1])
		}
	}
	for _, other := range optional {
		add(append(slices.Clone(sure[:min(len(sure), 1)]), other)...)
	}
	return forks
}

// sharedErrors returns the errors that a shared list can hold.
func (r *run) sharedErrors(st *state, at ir.Reg, list *value.Value) (errs []*step) {
	if list.Is(value.Splice) {
		list = list.Parts[0]
	}
	others := true
	if list.Is(value.Shared) {
		var stores []ir.Site
		stores, others = r.Writes(list.Site, "error")
		for _, store := range stores {
			for _, o := range r.stored(store) {
				if others = others || o.values[0] == nil; o.values[0].Fails() {
					errs = append(errs, r.step(o.values[0], stepKind{at: at, how: copied}).link(link{kind: stored, from: o}))
				}
			}
		}
	}
	if others {
		errs = append(errs, r.gap(st, at, "a list of errors that is filled out of view"))
	}
	return errs
}

// matched folds a question about constants, such as whether a method's name is in a list.
func (r *run) matched(st *state, c call, key string, role rpc.Role) *step {
	whole, part := r.contentOf(st, c.at, c.args[0]).val(), c.args[1].val()
	if _, exact := whole.Len(); role == rpc.Contains && exact && part != nil && !part.Doubt {
		answer := value.No
		for _, element := range whole.Parts {
			switch found, _ := r.equal(part, element, ir.Code); found {
			case value.Yes:
				return r.truth(value.Yes, false)
			case value.No:
			default:
				answer = found
			}
		}
		return r.truth(answer, false)
	}
	text, textKnown := whole.Text()
	pattern, patternKnown := part.Text()
	matches := map[string]func(string, string) bool{
		"HasPrefix": strings.HasPrefix, "HasSuffix": strings.HasSuffix, "Contains": strings.Contains, "EqualFold": strings.EqualFold,
	}[rpc.LastName(key)]
	if role == rpc.MatchesText && textKnown && patternKnown {
		return r.truth(value.AnswerOf(matches(text, pattern)), whole.Doubt)
	}
	return r.computedBy(st, c)
}
