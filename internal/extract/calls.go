package extract

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

func (b *builder) call(call ssa.CallInstruction) {
	common := call.Common()
	var result ssa.Value
	instr := ir.Instr{At: b.at(common.Pos())}
	switch call := call.(type) {
	case *ssa.Call:
		result = call
	case *ssa.Go:
		instr.Flags |= ir.Concurrent
	case *ssa.Defer:
		instr.Flags |= ir.Deferred
		if call.DeferStack != nil && call.Parent().Synthetic != "" {
			b.deferredInLoop(call)
		}
	}
	if builtin, ok := common.Value.(*ssa.Builtin); ok {
		b.builtin(builtin.Name(), result, common.Args)
		return
	}
	if callee := common.StaticCallee(); callee != nil && callee.Object() != nil && b.key(callee.Object()) == rpc.CopyEntries {
		b.builtin(rpc.CopyEntries, result, common.Args)
		return
	}
	if rpc.IsClientCall(common.Signature()) {
		instr.Flags |= ir.ClientCall
	}
	args := common.Args
	switch callee, isStatic := common.Value.(*ssa.Function); {
	case common.IsInvoke():
		instr.Op, instr.Name, instr.Type = ir.Invoke, common.Method.Name(), b.describe(common.Value.Type())
		instr.Flags |= ir.OnReceiver
		args = slices.Concat([]ssa.Value{common.Value}, args)
	case isStatic:
		args = b.static(&instr, callee, args)
	default:
		instr.Op, instr.Type = ir.CallValue, b.sigKey(common.Signature())
		args = slices.Concat([]ssa.Value{common.Value}, args)
	}
	b.noteSyntax(&instr, common)
	b.emit(result, instr, args...)
}

// static describes a call of a named function, and returns its operands.
func (b *builder) static(instr *ir.Instr, callee *ssa.Function, args []ssa.Value) []ssa.Value {
	instr.Op, instr.Name = ir.Call, b.closure(callee).Name
	if callee.Signature.Recv() != nil {
		instr.Flags |= ir.OnReceiver
		if receiver := b.info(args[0].Type()); receiver.message && !receiver.sort.Tracked() && len(args) == 1 && strings.HasPrefix(callee.Name(), "Get") {
			instr.Op, instr.Name = ir.Compute, callee.Name()
		}
	}
	switch described := rpc.FuncOf(instr.Name); {
	case described.Role == rpc.Concatenates && len(args) > 0:
		if list := literalElements(args[0]); list != nil && instr.Name == "slices.Concat" {
			args = list
		}
		instr.Op = ir.Append
		return args
	case described.Role == rpc.Remembers && !instr.Has(ir.Deferred|ir.Concurrent):
		instr.Op, instr.Name = ir.Move, ""
		return args
	case described.Role == rpc.TestsAs && len(callee.TypeArgs()) == 1:
		instr.Type = b.describe(callee.TypeArgs()[0])
	case described.Role == rpc.TestsAs && len(args) == 2:
		if target, ok := args[1].(*ssa.MakeInterface); ok {
			instr.Type = b.describe(elemOf(target.X.Type()))
			return []ssa.Value{args[0], target.X}
		}
	}
	if callee.Origin() != nil && callee.Object() != nil {
		return b.boxedForGeneric(callee.Object().(*types.Func).Origin().Signature(), args)
	}
	return args
}

// boxedForGeneric gives a dynamic type to each argument that a generic function takes as a type parameter.
// There is one body for all instances, which treats it as an interface.
func (b *builder) boxedForGeneric(generic *types.Signature, args []ssa.Value) []ssa.Value {
	args = slices.Clone(args)
	for i := range generic.Params().Len() {
		at := len(args) - generic.Params().Len() + i
		param, ok := generic.Params().At(i).Type().(*types.TypeParam)
		if t := args[at].Type(); ok && !types.IsInterface(t) && param.Underlying().(*types.Interface).NumMethods() > 0 {
			args[at] = b.extra(param.Constraint(), b.box(t, param.Constraint(), 0), args[at])
		}
	}
	return args
}

// literalElements returns the elements of a list that is written on the spot, as variadic arguments are.
func literalElements(list ssa.Value) (elements []ssa.Value) {
	whole, ok := list.(*ssa.Slice)
	if !ok {
		return nil
	}
	if array, ok := whole.X.(*ssa.Alloc); ok {
		for _, use := range *array.Referrers() {
			if addr, ok := use.(*ssa.IndexAddr); ok && len(*addr.Referrers()) == 1 {
				if store, ok := (*addr.Referrers())[0].(*ssa.Store); ok {
					elements = append(elements, store.Val)
				}
			}
		}
	}
	return elements
}

func (b *builder) builtin(name string, result ssa.Value, args []ssa.Value) {
	switch {
	case name == "copy" && b.sort(args[0].Type()).Tracked():
		element, index := elemOf(args[0].Type()), b.extra(types.Typ[types.Int], ir.Instr{Op: ir.Compute, Name: ir.Copied})
		pointer := types.NewPointer(element)
		copied := b.extra(element, ir.Instr{Op: ir.Load, Type: b.storedKey(element)}, b.extra(pointer, ir.Instr{Op: ir.IndexAddr}, args[1], index))
		b.emit(nil, ir.Instr{Op: ir.Store, Type: b.storedKey(element)}, b.extra(pointer, ir.Instr{Op: ir.IndexAddr}, args[0], index), copied)
		b.emit(result, ir.Instr{Op: ir.Compute}, args...)
	case name == rpc.CopyEntries && b.sort(args[0].Type()).Tracked():
		element, key := elemOf(args[0].Type()), b.extra(types.Typ[types.Int], ir.Instr{Op: ir.Compute, Name: ir.Copied})
		held := b.extra(element, ir.Instr{Op: ir.Lookup, Name: ir.Map, Type: b.storedKey(element)}, args[1], key)
		b.emit(nil, ir.Instr{Op: ir.Update, Type: b.storedKey(element)}, args[0], key, held)
		b.emit(result, ir.Instr{Op: ir.Compute}, args...)
	case (name == "delete" || name == "clear") && b.sort(args[0].Type()).Tracked():
		element, key := elemOf(args[0].Type()), b.extra(types.Typ[types.Int], ir.Instr{Op: ir.Compute, Name: ir.Copied})
		if _, isSlice := args[0].Type().Underlying().(*types.Slice); isSlice {
			address := b.extra(types.NewPointer(element), ir.Instr{Op: ir.IndexAddr}, args[0], key)
			b.emit(nil, ir.Instr{Op: ir.Store, Type: b.storedKey(element)}, address, ssa.NewConst(nil, element))
		} else {
			held := b.extra(element, ir.Instr{Op: ir.Lookup, Name: ir.Map, Type: b.storedKey(element)}, args[0], key)
			b.emit(nil, ir.Instr{Op: ir.Update, Name: ir.Removed, Type: b.storedKey(element)}, args[0], key, held)
		}
		b.emit(result, ir.Instr{Op: ir.Compute, Name: name}, args...)
	case result == nil || name == "close" || name == "delete" || name == "clear":
		b.emit(result, ir.Instr{Op: ir.Compute, Name: name}, args...)
	case name == "append":
		b.emit(result, ir.Instr{Op: ir.Append, At: b.at(result.Pos())}, args...)
	case name == "len":
		b.emit(result, ir.Instr{Op: ir.Len}, args...)
	case name == "recover":
		b.emit(result, ir.Instr{Op: ir.Recover, At: b.at(result.Pos())})
	case name == "ssa:wrapnilchk":
		b.emit(result, ir.Instr{Op: ir.Move}, args[0])
	default:
		b.emit(result, ir.Instr{Op: ir.Compute, Name: name}, args...)
	}
}

// deferredInLoop covers a defer in the body of a range-over-func loop. It runs when the function around the loop
// returns, which has no instruction for it.
func (b *builder) deferredInLoop(call *ssa.Defer) {
	mayWrite := func(v ssa.Value) bool { return b.sort(v.Type()) == ir.Carrier }
	closure, isClosure := call.Call.Value.(*ssa.MakeClosure)
	if !slices.ContainsFunc(call.Call.Args, mayWrite) && (!isClosure || !slices.ContainsFunc(closure.Bindings, mayWrite)) {
		return
	}
	outer := call.Parent()
	for outer.Synthetic != "" && outer.Parent() != nil {
		outer = outer.Parent()
	}
	b.function(outer).Unmodelled = "it defers a call inside a range-over-func loop"
}
