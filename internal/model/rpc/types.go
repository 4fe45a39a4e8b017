package rpc

import "go/types"

// NamedOf returns the named type that t is or points to, or nil.
func NamedOf(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

// Describe says what the named type that t is or points to is for.
func Describe(t types.Type) Named {
	named := NamedOf(t)
	if named == nil || named.Obj().Pkg() == nil || !known.lastNames[named.Obj().Name()] {
		return Named{}
	}
	return lookup(known.types, Key(named.Obj()))
}

// IsContext reports whether t is context.Context.
func IsContext(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == "Context" && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "context"
}

// MethodOf returns the exported method of t or *t with this name, or nil.
func MethodOf(t types.Type, name string) *types.Func {
	if !mayHaveMethod(t, name) {
		return nil
	}
	object, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	method, _ := object.(*types.Func)
	return method
}

// mayHaveMethod says no for most types, and much sooner than go/types does.
func mayHaveMethod(t types.Type, name string) bool {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		for method := range named.Origin().Methods() {
			if method.Name() == name {
				return true
			}
		}
	}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Embedded() {
				return true
			}
		}
	}
	return types.IsInterface(t)
}
