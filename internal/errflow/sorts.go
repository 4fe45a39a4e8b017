package errflow

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// sort is what a type is to the analysis.
type sort uint8

const (
	otherSort sort = iota + 1
	errorSort
	statusSort
	codeSort
	wiringSort
)

func (u *unit) sortOf(t types.Type) sort {
	if _, ok := t.(*types.Basic); ok {
		return otherSort
	}
	found, ok := u.sorts[t]
	if !ok {
		found = u.classifyType(t)
		u.sorts[t] = found
	}
	return found
}

func (u *unit) classifyType(t types.Type) sort {
	switch t := types.Unalias(t).(type) {
	case *types.Tuple:
		return otherSort
	case *types.Slice:
		if u.isWiring(t.Elem()) {
			return wiringSort
		}
	case *types.Signature:
		_, intercepts := rpc.Interceptor(t)
		if _, wraps := rpc.Wrapper(t); intercepts || wraps {
			return wiringSort
		}
	}
	_, isPointer := types.Unalias(t).(*types.Pointer)
	described := rpc.Describe(t).Type
	switch {
	case described == rpc.CodeType && isPointer:
		return otherSort
	case described == rpc.CodeType:
		return codeSort
	case types.Implements(t, errorInterface()):
		return errorSort
	case described == rpc.StatusType:
		return statusSort
	case described != rpc.OtherType && described != rpc.AuthCallback && described != rpc.RecoveryCallback:
		return wiringSort
	}
	return otherSort
}

func errorInterface() *types.Interface {
	return types.Universe.Lookup("error").Type().Underlying().(*types.Interface)
}

// tracked reports whether values of the type have origins: errors, statuses and codes.
func (u *unit) tracked(t types.Type) bool {
	found := u.sortOf(t)
	return found == errorSort || found == statusSort || found == codeSort
}

func (u *unit) isError(t types.Type) bool  { return u.sortOf(t) == errorSort }
func (u *unit) isCode(t types.Type) bool   { return u.sortOf(t) == codeSort }
func (u *unit) isWiring(t types.Type) bool { return u.sortOf(t) == wiringSort }

// isCellType reports whether t is *error.
func (u *unit) isCellType(t types.Type) bool {
	pointer, ok := t.(*types.Pointer)
	return ok && types.IsInterface(pointer.Elem()) && u.isError(pointer.Elem())
}

// isCallback reports whether t is a function whose last result is an error.
func (u *unit) isCallback(t types.Type) bool {
	sig, ok := t.Underlying().(*types.Signature)
	return ok && sig.Results().Len() > 0 && u.isError(sig.Results().At(sig.Results().Len()-1).Type())
}

func (u *unit) isErrorList(t types.Type) bool {
	list, ok := t.Underlying().(*types.Slice)
	return ok && u.isError(list.Elem())
}

func (u *unit) bringsErrors(arg ssa.Value) bool {
	t := arg.Type()
	return u.tracked(t) || u.isCallback(t) || u.isErrorList(t)
}

func (u *unit) returnsTracked(sig *types.Signature) bool {
	for result := range sig.Results().Variables() {
		if u.tracked(result.Type()) {
			return true
		}
	}
	return false
}

func isBasic(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func isPlainType(t types.Type) bool {
	return rpc.NamedOf(t) != nil && !types.IsInterface(t) && rpc.MethodOf(t, rpc.StatusMethod) == nil && rpc.MethodOf(t, "Unwrap") == nil
}

func elemOf(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func fieldOf(t types.Type, index int) *types.Var {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		return fields.Field(index).Origin()
	}
	return nil
}

func fieldName(t types.Type, index int) string {
	if field := fieldOf(t, index); field != nil {
		return field.Name()
	}
	return ""
}
