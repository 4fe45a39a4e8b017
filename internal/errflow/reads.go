package errflow

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rpc"
)

type readsMemo struct {
	values  map[ssa.Value]flow.Reads
	results map[int]flow.Reads
	params  map[int]flow.Reads
}

func from(sources flow.Source) flow.Reads { return flow.Reads{Sources: sources} }

// readsOf returns what a value is computed from.
func (f *function) readsOf(v ssa.Value) flow.Reads {
	if _, ok := v.(*ssa.Const); ok {
		return flow.Reads{}
	}
	owner := f.owner(v)
	if known, ok := owner.reads.values[v]; ok {
		return known
	}
	memo(&owner.reads.values, v, flow.Reads{})
	// Copies are walked rather than asked, so that a value in a loop gets the whole answer.
	var reads flow.Reads
	seen := []ssa.Value{v}
	for i := 0; i < len(seen); i++ {
		const maxWalk = 256
		next := seen[i]
		if known, ok := f.owner(next).reads.values[next]; ok && i > 0 {
			reads = reads.Union(known)
			continue
		}
		own, operands := f.owner(next).readStep(next)
		reads = reads.Union(own)
		for _, operand := range operands {
			if _, isConstant := operand.(*ssa.Const); operand != nil && !isConstant && !slices.Contains(seen, operand) {
				seen = append(seen, operand)
			}
		}
		if len(seen) > maxWalk {
			reads.Sources |= flow.Other
			break
		}
	}
	return memo(&owner.reads.values, v, reads)
}

// readStep returns what a value reads itself, and the values that it is made from.
func (f *function) readStep(v ssa.Value) (flow.Reads, []ssa.Value) {
	if values, block := f.edges(v); block != nil {
		var reads flow.Reads
		for _, cond := range controlling(v, block) {
			reads = reads.Union(f.readsOf(cond).Without(flow.Secret | flow.Panic | flow.Stack))
		}
		return reads, values
	}
	switch v := v.(type) {
	case *ssa.Parameter:
		if index := f.paramIndex(v); index < flow.MaxParams {
			return flow.Reads{Params: 1 << index}, nil
		}
	case *content:
		return flow.Reads{}, []ssa.Value{v.cell}
	case *ssa.FreeVar:
		if root := f.rootOf(v); root != v {
			return flow.Reads{}, []ssa.Value{root}
		}
	case *ssa.Global:
		if f.unit.isConstantLike(v) {
			return flow.Reads{}, nil
		}
		return from(flow.Other), nil
	case *ssa.Function, *ssa.Builtin:
		return flow.Reads{}, nil
	case *ssa.Alloc, *ssa.MakeMap, *ssa.MakeSlice:
		return f.filled(v)
	case *ssa.Call:
		return f.callReads(v, 0)
	case *ssa.Extract:
		return f.extractReads(v)
	case *ssa.FieldAddr:
		return secretIf(fieldName(v.X.Type(), v.Field)), append(f.setEarlier(v), v.X)
	case *ssa.Lookup:
		return secretKey(v.Index), []ssa.Value{v.X, v.Index}
	case *ssa.IndexAddr: // an element is its list's, whichever index picks it
		return flow.Reads{}, []ssa.Value{v.X}
	case *ssa.UnOp:
		if v.Op == token.ARROW {
			break
		}
		if stored := f.value(v); stored != v {
			return flow.Reads{}, []ssa.Value{stored}
		}
		return flow.Reads{}, []ssa.Value{v.X}
	case *ssa.MakeClosure:
		return from(flow.Other | flow.Untraced), v.Bindings
	case *ssa.Select, *ssa.MakeChan:
	case ssa.Instruction:
		var operands []ssa.Value
		for _, operand := range v.Operands(nil) {
			operands = append(operands, *operand)
		}
		return flow.Reads{}, operands
	}
	return from(flow.Other | flow.Untraced), nil
}

// setEarlier returns what the function always puts into a field, in any value of its type, before it reads it.
func (f *function) setEarlier(read *ssa.FieldAddr) []ssa.Value {
	var values []ssa.Value
	if _, isLiteral := read.X.(*ssa.Alloc); !isLiteral {
		for _, store := range f.assignments().byField[fieldOf(read.X.Type(), read.Field)] {
			if store.Pos() < read.Pos() && store.Block().Dominates(read.Block()) {
				values = append(values, store.Val)
			}
		}
	}
	return values
}

// controlling returns the conditions that decide what a flag, a text or a list of problems holds.
func controlling(v ssa.Value, block *ssa.BasicBlock) []ssa.Value {
	if _, isList := v.Type().Underlying().(*types.Slice); !isList && !isBasic(v.Type(), types.IsBoolean|types.IsString) {
		return nil
	}
	var conds []ssa.Value
	for _, pred := range block.Preds {
		for step := 0; pred != nil && step < 4; pred, step = pred.Idom(), step+1 {
			if branch, ok := last(pred).(*ssa.If); ok {
				conds = append(conds, branch.Cond)
			}
			if pred == block.Idom() {
				break
			}
		}
	}
	return conds
}

func (f *function) extractReads(extract *ssa.Extract) (flow.Reads, []ssa.Value) {
	switch tuple := extract.Tuple.(type) {
	case *ssa.Call:
		return f.callReads(tuple, extract.Index)
	case *ssa.TypeAssert:
		// That a request has the type of its method is the server's business; which case of a oneof it holds is not.
		if methods, ok := tuple.X.Type().Underlying().(*types.Interface); ok && extract.Index == 1 && (methods.Empty() || rpc.MethodOf(methods, "ProtoReflect") != nil) {
			return from(flow.Other | flow.Untraced), nil
		}
	}
	return flow.Reads{}, []ssa.Value{extract.Tuple}
}

// filled returns what is put into a variable or a collection, by stores and by calls that get its address.
func (f *function) filled(v ssa.Value) (flow.Reads, []ssa.Value) {
	var reads flow.Reads
	var parts []ssa.Value
	if _, ok := v.(*ssa.MakeMap); ok {
		reads.Sources = flow.Local
	}
	for todo := []ssa.Value{v}; len(todo) > 0; todo = todo[1:] {
		for _, instr := range referrers(todo[0]) {
			switch instr := instr.(type) {
			case *ssa.Store:
				if instr.Addr == todo[0] {
					parts = append(parts, instr.Val)
				} else if _, isElement := instr.Addr.(*ssa.IndexAddr); isElement && todo[0] != v && types.IsInterface(todo[0].Type()) {
					list, _ := instr.Addr.(*ssa.IndexAddr).X.(*ssa.Alloc)
					if list == nil || list.Comment != "varargs" || isAppended(list) {
						reads = reads.Union(from(flow.Other | flow.Untraced)) // a list of destinations, to be filled later
					} else {
						todo = append(todo, list)
					}
				}
			case *ssa.MapUpdate:
				parts = append(parts, instr.Key, instr.Value)
			case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.MakeInterface, *ssa.Slice:
				if !slices.Contains(todo, instr.(ssa.Value)) && len(parts) < 64 && len(todo) < 64 {
					todo = append(todo, instr.(ssa.Value))
				}
			case *ssa.MakeClosure:
				if closure := f.unit.byValue[instr.Fn.(*ssa.Function)]; closure != nil { // and not a method value
					todo = append(todo, closure.FreeVars[slices.Index(instr.Bindings, todo[0])])
				}
			case *ssa.Call:
				if f.mayFill(instr, v) {
					parts = append(parts, instr)
				}
			}
		}
		if len(parts) > 64 {
			return reads.Union(from(flow.Other | flow.Untraced)), parts
		}
	}
	return reads, parts
}

func isAppended(list *ssa.Alloc) bool {
	return slices.ContainsFunc(referrers(list), func(instr ssa.Instruction) bool {
		slice, ok := instr.(*ssa.Slice)
		return ok && slices.ContainsFunc(referrers(slice), func(use ssa.Instruction) bool {
			call, ok := use.(*ssa.Call)
			return ok && call.Call.Value.Name() == "append"
		})
	})
}

// mayFill reports whether a call writes to a value. One that was given contents of its own is taken to be an input.
func (f *function) mayFill(call *ssa.Call, v ssa.Value) bool {
	alloc, ok := v.(*ssa.Alloc)
	if !ok {
		return strings.HasPrefix(f.targetOf(call).name(), "Read")
	}
	return alloc.Comment != "varargs" && alloc.Comment != "slicelit" && !slices.ContainsFunc(referrers(alloc), func(instr ssa.Instruction) bool {
		if addr, ok := instr.(*ssa.FieldAddr); ok {
			return len(f.fieldStores(alloc, addr.Field)) > 0
		}
		store, ok := instr.(*ssa.Store)
		return ok && store.Addr == alloc
	})
}

func secretIf(name string) flow.Reads {
	if rpc.IsSecret(name) {
		return from(flow.Secret | flow.Credential)
	}
	return flow.Reads{}
}

func secretKey(key ssa.Value) flow.Reads {
	if c, ok := key.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.String {
		return secretIf(constant.StringVal(c.Value))
	}
	return flow.Reads{}
}

// isConstantLike reports whether a package-level variable is as good as a constant: a limit, a pattern or a fixed table.
func (u *unit) isConstantLike(global *ssa.Global) bool {
	t := elemOf(global.Type())
	if name := rpc.NameOf(t); name == "regexp.Regexp" || strings.HasPrefix(name, "encoding/") || u.isError(t) {
		return true
	}
	if global.Pkg != u.ssa {
		_, isArray := t.Underlying().(*types.Array) // uuid.Nil
		return isArray || strings.HasSuffix(global.Name(), "_name") || strings.HasSuffix(global.Name(), "_value")
	}
	if len(u.globals[global]) != 1 || u.changed[global] {
		return u.inStub(global.Pos())
	}
	switch initial := u.globals[global][0].Val.(type) {
	case *ssa.Const, *ssa.Slice:
		return true
	case *ssa.MakeMap:
		return len(referrers(initial)) > 1
	}
	return false
}

func (f *function) callReads(call *ssa.Call, index int) (flow.Reads, []ssa.Value) {
	t := f.targetOf(call)
	var reads flow.Reads
	if len(t.args) > 1 {
		reads = secretKey(t.args[len(t.args)-1])
	} else if name, isGetter := strings.CutPrefix(t.name(), "Get"); isGetter {
		reads = secretIf(name)
	}
	if side := f.streamSide(t); side == rpc.ServerSide && t.name() == "Context" {
		return from(flow.Call), nil
	} else if side == rpc.ServerSide && rpc.Receives(t.name()) {
		return from(flow.Request), nil
	}
	switch summary := f.importedSummary(t); {
	case t.receiver() != nil && t.Role == rpc.NoRole && takesContext(t) && !isBasic(resultType(call, index), types.IsBoolean) && !f.unit.isError(resultType(call, index)):
		// A method with a context goes somewhere for its answer, whatever its body looks like from here.
	case t.key == "recover":
		return from(flow.Panic | flow.Other), nil
	case t.Role == rpc.ReadsStack:
		return from(flow.Stack | flow.Other), nil
	case t.Role == rpc.ReadsMetadata:
		return reads.Union(from(flow.Metadata)), nil
	case t.Role == rpc.ReadsCredentials:
		return from(flow.Metadata | flow.Secret | flow.Credential), nil
	case t.key == "len":
		return f.readsOf(t.args[0]).Without(flow.Secret), nil
	case t.local != nil:
		return f.bindReads(t.local.resultReads(index), t), nil
	case summary != nil && index < len(summary.Results):
		return f.bindReads(summary.Results[index].Reads, t), nil
	case f.isPure(t):
		if t.Role != rpc.NoRole || rpc.IsPure(t.path()) || t.receiver() != nil || t.object == nil {
			return reads, t.args
		}
		// What a function of our own makes of a secret is no longer one.
		for _, arg := range t.args {
			reads = reads.Union(f.readsOf(arg).Without(flow.Secret))
		}
		return reads, nil
	}
	reads = f.inputReads(t).LookedUp()
	if takesContext(t) {
		if rpc.Fetches(t.name()) && t.receiver() != nil {
			reads.Sources |= flow.Stored
		} else {
			reads.Sources |= flow.Untraced // a context carries the caller's values
		}
	}
	if t.receiver() != nil { // a row or a reply keeps the key of its query
		held := f.readsOf(t.receiver())
		reads.Keys, reads.Sources = reads.Keys|held.Keys, reads.Sources|held.Sources&flow.ByRequest
	}
	return reads, nil
}

func (f *function) importedSummary(t target) *flow.Summary {
	if t.local != nil {
		return nil
	}
	return t.summary(f.unit)
}

func (f *function) streamSide(t target) rpc.Side {
	if t.receiver() == nil || t.name() != "Context" && !rpc.Receives(t.name()) {
		return rpc.NoSide
	}
	side, _ := rpc.StreamOf(t.receiver().Type())
	return side
}

// isPure guesses, for a function whose body is out of sight, whether its results depend on its arguments alone.
func (f *function) isPure(t target) bool {
	switch {
	case t.object == nil:
		return t.dynamic == nil // a builtin, or a library's function under another name
	case t.Role == rpc.Parses || t.Role == rpc.Validates || t.Role == rpc.Computes || rpc.IsPure(t.path()):
		return true
	case len(t.args) == 0 || rpc.IsInternals(t.path()) || takesContext(t):
		return false
	case rpc.IsStandard(t.path()):
		return t.receiver() != nil && (t.path() == "time" || t.path() == "net") || t.path() == "math" || t.key == "net.ParseIP" || t.key == "time.Unix"
	}
	// What can fail for any reason but its input has looked at something else.
	return (!t.invoke || len(t.args) == 1) && (!f.unit.isCallback(t.object.Signature()) || rpc.JudgesInput(t.name()))
}

// inputReads returns what a call's inputs read. Its context and the variables that it fills in are none.
func (f *function) inputReads(t target) flow.Reads {
	var reads flow.Reads
	for i, arg := range t.args {
		isReceiver := i == 0 && t.receiver() != nil
		_, isOutput := operandOf(arg).(*ssa.Alloc)
		switch {
		case isContext(arg), i > 0 && t.Role == rpc.Writes:
		case isReceiver && len(t.args) > 1 && (t.Role == rpc.Validates || t.Role == rpc.Parses && t.name() == "Unmarshal" || t.name() == "Validate" && !takesContext(t)):
		case t.Role == rpc.Parses && (isOutput || i > 0 && i == len(t.args)-1 && strings.HasPrefix(t.name(), "Unmarshal") && t.receiver() == nil):
		case isReceiver && isOutput && strings.HasPrefix(t.name(), "Unmarshal"):
		default:
			reads = reads.Union(f.readsOf(arg))
		}
	}
	return reads
}

func (f *function) bindReads(reads flow.Reads, t target) flow.Reads {
	return reads.Bind(t.base(), func(index int) flow.Reads {
		if index >= len(t.args) {
			return from(flow.Other | flow.Untraced)
		}
		return f.readsOf(t.args[index])
	})
}

// resultReads returns what a result is computed from. A flag or an error also depends on the function's conditions.
func (f *function) resultReads(index int) flow.Reads {
	if known, ok := f.reads.results[index]; ok || index >= f.Signature.Results().Len() {
		return known
	}
	memo(&f.reads.results, index, flow.Reads{})
	var reads flow.Reads
	constant := true
	for _, ret := range f.returns() {
		_, isConstant := f.value(ret.Results[index]).(*ssa.Const)
		reads, constant = reads.Union(f.readsOf(ret.Results[index])), constant && isConstant
	}
	if t := f.Signature.Results().At(index).Type(); constant || isBasic(t, types.IsBoolean) || f.unit.isError(t) {
		for _, block := range f.Blocks {
			if branch, ok := last(block).(*ssa.If); ok {
				reads = reads.Union(f.readsOf(branch.Cond).Without(flow.Secret))
			}
		}
	}
	return memo(&f.reads.results, index, reads)
}

// resolved replaces parameters with what the package's callers pass, so that a helper can be judged where it stands.
func (f *function) resolved(reads flow.Reads) flow.Reads { return reads.Bind(0, f.paramReads) }

func (f *function) paramReads(index int) flow.Reads {
	if index < f.base {
		return f.parent.paramReads(index)
	}
	if index -= f.base; index >= len(f.Params) {
		return from(flow.Other | flow.Untraced)
	}
	if known, ok := f.reads.params[index]; ok {
		return known
	}
	memo(&f.reads.params, index, flow.Reads{})
	var reads flow.Reads
	callers := f.unit.callers[f]
	switch t := f.Params[index].Type(); {
	case f.entry != nil:
		reads = f.entry.reads(f, index)
	case len(callers) > 0:
		for _, call := range callers {
			if caller := f.owner(call); index < len(call.Common().Args) {
				reads = reads.Union(caller.resolved(caller.readsOf(call.Common().Args[index])))
			}
		}
	case f.Object() != nil && f.unit.isRequestType(t) && (!f.Object().Exported() || rpc.IsClientCall(f.Signature)):
		reads = from(flow.Request)
	default:
		reads = from(flow.Other | flow.Untraced)
	}
	return memo(&f.reads.params, index, reads)
}

func (u *unit) isRequestType(t types.Type) bool {
	return strings.HasSuffix(rpc.NameOf(t), "Request") && rpc.IsMessage(t)
}

func takesContext(t target) bool {
	return slices.ContainsFunc(t.args, isContext)
}

func isContext(v ssa.Value) bool { return rpc.IsContext(v.Type()) }

func resultType(call *ssa.Call, index int) types.Type {
	if tuple, ok := call.Type().(*types.Tuple); ok && index < tuple.Len() {
		return tuple.At(index).Type()
	}
	return call.Type()
}
