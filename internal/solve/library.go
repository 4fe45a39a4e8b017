package solve

import (
	"cmp"
	"math"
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

// built returns the status of a family that has a code.
func (s *Solver) built(code *value.Value, family rpc.Family) *value.Value {
	switch number, known := code.Number(); {
	case known && number >= 0 && number <= math.MaxUint32:
		return s.Pool.Of(value.Value{Kind: value.Status, Code: catalog.Code(number), Family: family, Doubt: code.Doubt})
	case code.IsNil():
		return s.Pool.Of(value.Value{Kind: value.Status, Family: family})
	case code.Is(value.Remote, value.Transport):
		return s.Pool.Of(value.Value{Kind: code.Kind, Name: code.Name, Code: code.Code, Family: family, Doubt: code.Doubt, Open: true})
	case code.Is(value.Unknown):
		return s.Pool.Of(value.Value{Site: code.Site})
	}
	return s.Pool.Unknown
}

// codeOf is the inverse of built. A code that is not one constant is the same value as its status.
func (s *Solver) codeOf(status *value.Value) *value.Value {
	switch {
	case status.Is(value.Status):
		return s.Pool.Doubted(s.Pool.Int(int(status.Code)), status.Doubt)
	case status.IsNil():
		return s.Pool.Int(0)
	}
	return status
}

func (r *run) build(st *state, c call, family rpc.Family) *step {
	v := r.built(c.args[0].val(), family)
	if v.Is(value.Unknown) && !c.args[0].traced() {
		return r.gap(st, c.at, "a status whose code is worked out at run time")
	}
	var cause *step
	if family == rpc.ConnectV1 && v.Is(value.Status) && c.args[1].val().Fails() {
		with := *v
		cause, with.Parts = c.args[1], []*value.Value{r.Pool.Sure(c.args[1].value)}
		v = r.Pool.Linked(r.Pool.Of(with))
	}
	if v.Is(value.Status) && v.Code == catalog.OK && c.results[0] == ir.Error && family == rpc.GRPC {
		v = r.Pool.Nil
	}
	return r.quoting(st, c, r.origin(st, c.at, Made, v, "").linkTo(coded, c.args[0]).linkTo(holds, cause), c.args[1:])
}

// quoting links a new error to those whose text is in its message.
func (r *run) quoting(st *state, c call, made *step, args []*step) *step {
	for _, arg := range args {
		made.linkTo(quotes, r.errorIn(st, c.at, arg))
	}
	return made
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

// detailed notes the call in the status's history. Attaching a detail fails only for a status that is OK.
func (r *run) detailed(st *state, c call, role rpc.Role) []fork {
	from := c.args[0]
	if v := from.val(); v.IsNil() || v.Is(value.Status) && v.Code == catalog.OK && v.Family == rpc.GRPC {
		return only(st, r.derive(c.at, r.Pool.Nil, same, from), r.origin(st, c.at, Failed, r.Pool.Of(value.Value{Kind: value.Plain}), c.instr.Name))
	}
	with := from
	if from.traced() {
		with = r.step(from.value, stepKind{at: c.at, how: copied, subject: from.subject, note: detailsNote}).linkTo(same, from)
	}
	if role == rpc.SetsDetails {
		st.replace(from, with)
	}
	return only(st, with, r.bare(r.Pool.Nil))
}

const detailsNote = "details"

func (r *run) convert(st *state, c call, key string, described rpc.Func) []fork {
	return r.eachError(st, c, c.args[0], func(err *step) (forks []fork) {
		add := func(status *value.Value, how How, ok, doubt bool) {
			if status = r.Pool.Doubted(status, doubt); c.results[0] == ir.Code {
				status = r.codeOf(status)
			}
			result := r.view(c.at, status, err)
			if how != copied {
				result = r.step(status, stepKind{at: c.at, how: how, subject: err.root(), note: key}).linkTo(answers, err)
			}
			forks = append(forks, fork{st: st, results: []*step{result, r.truth(value.AnswerOf(ok), doubt)}})
		}
		unknown := r.built(r.Pool.Int(int(catalog.Unknown)), described.Family)
		if err.value.IsNil() {
			if described.Family == rpc.GRPC {
				unknown = r.built(r.Pool.Nil, rpc.GRPC)
			}
			add(unknown, OfNil, true, false)
			return forks
		}
		found := r.statusOf(err.value, described.Family, described.Shallow)
		for _, status := range found.hits {
			add(status, copied, true, found.doubt || err.value.Doubt)
		}
		if found.misses && (len(c.results) > 1 || !slices.ContainsFunc(found.hits, isRefinable)) {
			add(unknown, Converted, false, found.doubt || err.value.Doubt)
		}
		return forks
	})
}

func (r *run) fromContext(st *state, c call, key string) []fork {
	return r.eachError(st, c, c.args[0], func(err *step) (forks []fork) {
		add := func(code catalog.Code, how How, doubt bool) {
			status := r.Pool.Doubted(r.built(r.Pool.Int(int(code)), rpc.GRPC), doubt || err.value.Doubt)
			if how == copied {
				forks = append(forks, only(st, r.derive(c.at, status, same, err))...)
			} else {
				forks = append(forks, only(st, r.step(status, stepKind{at: c.at, how: how, note: key}).linkTo(answers, err))...)
			}
		}
		if err.value.IsNil() {
			add(catalog.OK, OfNil, false)
			return forks
		}
		ended := r.contextCodes(err.value)
		for _, code := range ended.hits {
			add(code.Code, copied, ended.misses)
		}
		if ended.misses {
			add(catalog.Unknown, Converted, len(ended.hits) > 0)
		}
		return forks
	})
}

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

func (r *run) contextError(st *state, c call, key string, role rpc.Role) (forks []fork) {
	if c.at == ir.None || !HasEnded(r.site(c.at)) {
		alive := st
		if c.at != ir.None && !slices.ContainsFunc(r.site(c.at).Uses(), func(use ir.Site) bool { return !isWrapping(use) }) {
			alive = st.clone()
			alive.doubtUntil = len(r.fn.Blocks) // code that wraps the error without a look has learnt of the end in some other way
		}
		forks = []fork{r.ending(alive, c, r.bare(r.Pool.Nil))}
	}
	for _, sentinel := range []string{rpc.ContextCanceled, rpc.ContextDeadline} {
		forks = append(forks, r.ending(st, c, r.origin(st, c.at, Failed, r.Pool.Sentinel(sentinel), key)))
	}
	if role == rpc.ContextCause {
		forks = append(forks, r.ending(st, c, r.gap(st, c.at, "the cause of a context")))
	}
	return forks
}

// isWrapping reports whether an instruction puts a value among the arguments of a variadic call, such as errors.Join.
func isWrapping(use ir.Site) bool {
	if use.Instr().Op == ir.Move {
		return !slices.ContainsFunc(use.Uses(), func(next ir.Site) bool { return !isWrapping(next) })
	}
	return use.Instr().Op == ir.Store && use.Arg(0).Root().Instr().Has(ir.Variadic)
}

// HasEnded reports whether an instruction follows the end of a context: in a case for <-ctx.Done(), after such a
// receive, or below if ctx.Err() != nil.
func HasEnded(site ir.Site) bool {
	isDone := func(channel ir.Site) bool { return channel.Instr().Callee() == "context.Context.Done" }
	for reg := site.Block().Start; reg < site.Reg; reg++ {
		if earlier := (ir.Site{Func: site.Func, Reg: reg}); earlier.Instr().Op == ir.Load && isDone(earlier.Arg(0)) {
			return true
		}
	}
	for index := site.Block().Guard; index > 0; index = site.Func.Guards[index-1].Outer {
		for _, test := range site.Func.Guards[index-1].Tests {
			cond := ir.Site{Func: site.Func, Reg: test.Cond}
			if channel, ok := cond.SelectedChannel(); ok && test.Holds && isDone(channel) {
				return true
			}
			if test.Subject != ir.None && rpc.FuncOf(site.Func.Instrs[test.Subject].Callee()).Role == rpc.ContextErr && cond.ProvesFailure(test.Holds) {
				return true
			}
		}
	}
	return false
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
