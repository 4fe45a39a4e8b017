package errflow

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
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
