package errflow

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// target is what a call calls.
type target struct {
	rpc.Func
	// key is empty for a function value that we can't name.
	key    string
	object *types.Func
	// local is set if the package has its body.
	local   *function
	closure *ssa.MakeClosure
	// dynamic is the function value or the interface, if the callee is not static.
	dynamic  ssa.Value
	invoke   bool
	typeArgs []types.Type
	// args start with the receiver.
	args []ssa.Value
}

func (f *function) targetOf(call ssa.CallInstruction) target {
	common := call.Common()
	if !common.IsInvoke() {
		return f.targetOfValue(common.Value, common.Args)
	}
	t := target{object: common.Method.Origin(), dynamic: common.Value, invoke: true, args: slices.Concat([]ssa.Value{common.Value}, common.Args)}
	t.key = f.unit.key(t.object)
	t.Func = rpc.FuncOf(t.key)
	return t
}

func (f *function) targetOfValue(v ssa.Value, args []ssa.Value) target {
	v = operandOf(f.value(operandOf(v)))
	t := target{args: args}
	if closure, ok := v.(*ssa.MakeClosure); ok {
		t.closure, v = closure, closure.Fn
	}
	switch fn := v.(type) {
	case *ssa.Builtin:
		t.key = fn.Name()
	case *ssa.Function:
		t.typeArgs, t.local = fn.TypeArgs(), f.unit.byValue[originOf(fn)]
		object, ok := originOf(fn).Object().(*types.Func)
		if !ok {
			return t
		}
		t.object, t.key = object.Origin(), f.unit.key(object.Origin())
		t.Func, t.local = rpc.FuncOf(t.key), f.unit.functionOf(t.object)
		if t.closure != nil { // a method value
			t.args, t.closure = slices.Concat(t.closure.Bindings, args), nil
		}
		if recv := object.Signature().Recv(); recv != nil && types.IsInterface(recv.Type()) && len(t.args) > 0 {
			t.dynamic, t.invoke = t.args[0], true
		}
	default:
		t.dynamic = v
		if global := globalOf(v); global != nil {
			if object, ok := global.Object().(*types.Var); ok && f.unit.variable(object) != nil && f.unit.variable(object).Alias != "" {
				t.key = f.unit.variable(object).Alias
				t.Func, t.dynamic = rpc.FuncOf(t.key), nil
			}
		}
	}
	return t
}

// base is the number of the callee's first parameter.
func (t target) base() int {
	if t.local == nil {
		return 0
	}
	return t.local.base
}

func (t target) name() string {
	if t.object == nil {
		return ""
	}
	return t.object.Name()
}

func (t target) path() string {
	if t.object == nil || t.object.Pkg() == nil {
		return ""
	}
	return t.object.Pkg().Path()
}

func (t target) receiver() ssa.Value {
	if t.object == nil || t.object.Signature().Recv() == nil || len(t.args) == 0 {
		return nil
	}
	return t.args[0]
}

func (t target) givesOwnStatus() bool { return t.name() == rpc.StatusMethod && t.invoke }

func (t target) givesText() bool {
	return t.Role == rpc.GivesText || t.name() == "Error" && len(t.args) == 1 && t.receiver() != nil
}

func takesContext(t target) bool {
	return slices.ContainsFunc(t.args, isContext)
}

// summary returns nil if neither the package nor a fact has one.
func (t target) summary(u *unit) *flow.Summary {
	switch {
	case t.local != nil:
		return t.local.summarize()
	case t.object != nil:
		return u.imported(t.object)
	}
	return nil
}

func (f *function) importedSummary(t target) *flow.Summary {
	if t.local != nil {
		return nil
	}
	return t.summary(f.unit)
}

func (t target) predicate(u *unit) *flow.Predicate {
	if t.local != nil {
		return t.local.predicate()
	}
	if summary := t.summary(u); summary != nil {
		return summary.Predicate
	}
	return nil
}

// constants spells the call's constant arguments, which make one predicate ask different questions.
func (t target) constants() string {
	var text strings.Builder
	for _, arg := range t.args {
		if c, ok := operandOf(arg).(*ssa.Const); ok && c.Value != nil {
			text.WriteString(" " + c.Value.ExactString())
		}
	}
	return text.String()
}

// specialize fills the call's type arguments and constants into the tests of a predicate.
func (t target) specialize(paths flow.Paths) flow.Paths {
	constants := t.constants()
	if len(t.typeArgs) == 0 && constants == "" {
		return paths
	}
	filled := make(flow.Paths, len(paths))
	for i, path := range paths {
		filled[i] = slices.Clone(path)
		for j, test := range path {
			if arg := t.typeArg(test.Key); arg != nil {
				filled[i][j] = typeTest(test.Op, arg)
				filled[i][j].Holds = test.Holds
			} else if test.Op == flow.Asks && test.Key == t.key {
				filled[i][j].Key += constants
			}
		}
	}
	return filled
}

func (t target) typeArg(key string) types.Type {
	for i, arg := range t.typeArgs {
		if key == rpc.TypeParamKey(i) {
			return arg
		}
	}
	return nil
}

// binding fills a call's arguments into its callee's summary. Cells are read as they are at when, unless they are given.
func (f *function) binding(t target, when ssa.Instruction, given map[int]flow.Set) flow.Binding {
	base := t.base()
	return flow.Binding{
		Errors: func(o flow.Origin) (flow.Set, bool) {
			if o.Kind != flow.Param || o.Index < base {
				return nil, false
			}
			origins, ok := given[o.Index]
			switch index := o.Index - base; {
			case o.Name != "":
				return flow.Unknown("the field " + o.Name), true
			case ok:
			case o.Index >= captured && t.closure != nil && t.closure.Parent() == f.Function:
				origins = f.at(f.reaching(t.closure.Bindings[o.Index-captured], when), placeOf(when))
			case index < len(t.args):
				origins = f.errorsOf(t.args[index], when)
			default:
				origins = flow.Unknown("an argument")
			}
			return memo(&given, o.Index, origins), true
		},
		Reads: func(r flow.Reads) flow.Reads { return f.bindReads(r, t, when) },
	}
}

// errorsOf returns the errors that an argument brings: its own, its elements', or what it returns if it is a function.
func (f *function) errorsOf(arg ssa.Value, when ssa.Instruction) flow.Set {
	u := f.unit
	switch t := arg.Type(); {
	case u.tracked(t) || u.tracked(operandOf(arg).Type()):
		return f.at(arg, placeOf(when))
	case u.isCallback(t):
		results := f.results(f.targetOfValue(arg, nil), t.Underlying().(*types.Signature), when)
		return results[len(results)-1]
	case u.isErrorList(t):
		return f.elementErrors(arg)
	case u.isCellType(t) && f.isCell(arg):
		return f.at(f.reaching(arg, when), placeOf(when))
	}
	return flow.Unknown("an argument")
}
