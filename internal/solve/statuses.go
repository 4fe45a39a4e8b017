package solve

import (
	"math"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file models the functions of the status libraries.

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
