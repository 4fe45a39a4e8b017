package errflow

import (
	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file adds to a result what its return statement shows, and its value does not.

func (f *function) resultAt(ret *ssa.Return, index int) flow.Set {
	origins := f.givenAt(ret, f.at(ret.Results[index], placeOf(ret)))
	found := ret.Results[len(ret.Results)-1]
	converted, isCall := tupleOf(found).(*ssa.Call)
	passesOK := isCall && found != converted && f.targetOf(converted).Role == rpc.Converts
	besideError := f.unit.isError(found.Type()) && f.unit.isCode(ret.Results[index].Type())
	if f.unit.isError(ret.Results[index].Type()) || !isFalse(found) && !passesOK && !besideError {
		return origins
	}
	succeeds := besideError && isNil(f.returned(ret, len(ret.Results)-1))
	return origins.Map(func(o flow.Origin) flow.Origin {
		if o.Bare() && o.Kind == flow.Nil || o.Code == catalog.Unknown && !succeeds {
			return o.With(flow.Placeholder | flow.Unsure)
		}
		return o
	})
}

// givenAt makes the outcomes of a mapper depend on the tests that its argument has passed on the way to a return.
func (f *function) givenAt(ret *ssa.Return, origins flow.Set) flow.Set {
	for _, param := range f.Params {
		if !f.unit.isError(param.Type()) {
			continue
		}
		paths := f.paths(param, placeOf(ret))
		if !paths.All(func(path flow.Path) bool { return len(path) > 0 }) {
			continue
		}
		given := f.eval(param).Refine(paths)
		return origins.Map(func(o flow.Origin) flow.Origin {
			saysSo := o.Has(flow.Conditional) && o.From.All(flow.OfKind(flow.Param))
			if !saysSo && len(o.If) == 0 && o.Kind != flow.Nil && o.Kind != flow.Param {
				o.If = given
			}
			return o
		})
	}
	return origins
}
