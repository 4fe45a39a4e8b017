package errflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// bySignature judges a function of a package that cannot reach a status: it returns a plain error,
// or one that its arguments bring, or the end of its context.
func (f *function) bySignature(call *ssa.Call, t target) flow.Set {
	if t.Role == rpc.NeverFails {
		return flow.Set{{}}
	}
	failure := flow.Origin{Kind: flow.Plain, Flags: flow.Open, Name: t.key, Birth: f.birth(call.Pos())}
	failure.Guard = &flow.Guard{Form: flow.Input, Reads: f.inputReads(t)}
	origins := flow.Set{{}}
	for _, arg := range t.args {
		switch {
		case f.unit.bringsErrors(arg) && !isNil(arg):
			failure.Flags |= flow.Unsure
			origins = origins.Union(f.errorsOf(arg, call).Wrap())
		case rpc.IsContext(arg.Type()):
			origins = append(origins, flow.Origin{Kind: flow.Context, Flags: flow.Unsure, Name: t.key, Birth: failure.Birth})
		case f.mayHoldErrors(arg, t, 0):
			return flow.Unknown(rpc.Short(t.key))
		}
	}
	return origins.Union(flow.Set{failure})
}

// mayHoldErrors reports whether a library could get errors out of an argument that we can't see into.
func (f *function) mayHoldErrors(arg ssa.Value, t target, depth int) bool {
	value := operandOf(f.value(arg))
	if t.Role == rpc.Validates || rpc.IsInternals(t.path()) && value == operandOf(f.value(t.args[0])) || isNil(value) {
		return false
	}
	if arg == t.receiver() {
		if t.Role == rpc.Relays || t.name() == "Decode" {
			// A reader or a decoder fails as what it was made from does.
			maker, ok := tupleOf(value).(*ssa.Call)
			return !ok || depth > 2 || slices.ContainsFunc(maker.Call.Args, func(from ssa.Value) bool { return f.mayHoldErrors(from, target{}, depth+1) })
		}
		return len(t.args) <= 2 && !rpc.IsStandard(t.path()) && f.unit.collectsErrors(value.Type())
	}
	if t.Role == rpc.Relays {
		return true
	}
	methods, isInterface := arg.Type().Underlying().(*types.Interface)
	if !isInterface || !f.unit.canFail(methods) {
		return false
	}
	home := rpc.PackageOf(rpc.NameOf(value.Type()))
	return types.IsInterface(value.Type()) || home != "bytes" && home != "strings" && !rpc.IsInternals(home) && !rpc.IsMessage(value.Type())
}

func (u *unit) canFail(methods *types.Interface) bool {
	for method := range methods.Methods() {
		if u.isCallback(method.Type()) {
			return true
		}
	}
	return false
}

// collectsErrors reports whether a type takes errors or callbacks, and so may give them back later, as a pool's Wait does.
func (u *unit) collectsErrors(t types.Type) bool {
	named := rpc.NamedOf(t)
	if named == nil {
		return false
	}
	if u.isError(t) {
		return true
	}
	for method := range named.Methods() {
		sig := method.Signature()
		for param := range sig.Params().Variables() {
			if method.Exported() && (u.isError(param.Type()) || u.isCallback(param.Type())) && !u.isCallback(sig) {
				return true
			}
		}
	}
	return false
}
