package errflow

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file finds the failures that are reported inside a successful response.

// recordResponse records each field of a successful response that is set on a failure's branch.
func (f *function) recordResponse(ret *ssa.Return) {
	if value := f.returned(ret, 1); !isNil(value) && !f.provenNil(value, ret) {
		return
	}
	value := operandOf(f.returned(ret, 0))
	if wrap, ok := value.(*ssa.Call); ok && f.targetOf(wrap).name() == "NewResponse" && len(wrap.Call.Args) == 1 {
		value = f.value(wrap.Call.Args[0])
	}
	if call, ok := value.(*ssa.Call); ok {
		f.recordResponseHelper(call)
	}
	if !rpc.IsMessage(value.Type()) {
		return
	}
	for _, store := range f.assignments().byStruct[value] {
		block, name := store.Block(), fieldName(value.Type(), store.Addr.(*ssa.FieldAddr).Field)
		if !block.Dominates(ret.Block()) && (len(block.Succs) != 1 || block.Succs[0] != ret.Block()) {
			continue
		}
		if !isBasic(store.Val.Type(), types.IsBoolean) {
			f.recordField(name, store.Val, store, store.Val)
		} else if asked := f.questions(store.Val); len(asked) == 1 && asked[0].yes.All(flow.Path.IsNil) && addressOf(asked[0].subject) == nil {
			f.slip(flow.FlagInResponse, store.Pos(), name, flow.Origin{Guard: &flow.Guard{Form: flow.Failure}})
		} else {
			f.recordField(name, store.Val, store)
		}
	}
}

// recordResponseHelper covers a response that a function of the package builds from its arguments.
func (f *function) recordResponseHelper(call *ssa.Call) {
	helper := f.targetOf(call).local
	if helper == nil || len(helper.Blocks) != 1 || len(helper.returns()) != 1 || !rpc.IsMessage(call.Type()) {
		return
	}
	for _, store := range helper.assignments().byStruct[helper.returns()[0].Results[0]] {
		says := flow.Origin{Birth: &flow.Birth{Says: helper.textOf([]ssa.Value{store.Val}).reads}}
		f.recordField(fieldName(call.Type(), store.Addr.(*ssa.FieldAddr).Field), store.Val, call, messageArgs(says, f.targetOf(call))...)
	}
}

// recordField records a false flag, or a text made from parts, if it is set on a failure's branch.
func (f *function) recordField(name string, value ssa.Value, at ssa.Instruction, parts ...ssa.Value) {
	if why := f.reasonAt(placeOf(at)); !why.explicit || why.failure != nil && addressOf(why.failure) != nil {
		return // an error in a field is stored data
	}
	if isFalse(value) {
		f.slip(flow.FlagInResponse, at.Pos(), name, f.failureAt(at))
	} else if message := f.textOf(parts); isBasic(value.Type(), types.IsString) && (message.constant != "" || len(message.quoted) > 0) {
		o, _ := f.born(flow.Origin{}, placeOf(at), message)
		f.slip(flow.TextInResponse, at.Pos(), name, o)
	}
}
