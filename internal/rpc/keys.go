package rpc

import (
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/catalog"
)

// TypePrefix starts the key of an error type, to tell it from a sentinel's.
const TypePrefix = "type "

// Key names an object across packages: import/path.Name, or import/path.Type.Method.
func Key(object types.Object) string {
	if fn, ok := object.(*types.Func); ok {
		if recv := fn.Signature().Recv(); recv != nil {
			if named := NamedOf(recv.Type()); named != nil {
				return Key(named.Obj()) + "." + fn.Name()
			}
			return "interface." + fn.Name()
		}
	}
	if object.Pkg() == nil {
		return object.Name()
	}
	return object.Pkg().Path() + "." + object.Name()
}

// NamedOf returns the named type that t is or points to, or nil.
func NamedOf(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

// NameOf returns the key of the named type that t is or points to, or "".
func NameOf(t types.Type) string {
	if named := NamedOf(t); named != nil {
		return Key(named.Obj())
	}
	return ""
}

// TypeKey identifies an error type. A type parameter stands as its index, for a caller to fill in.
func TypeKey(t types.Type) string {
	if param, ok := types.Unalias(t).(*types.TypeParam); ok {
		return TypeParamKey(param.Index())
	}
	return TypePrefix + NameOf(t)
}

// TypeParamKey is the TypeKey of a function's type parameter.
func TypeParamKey(index int) string { return TypePrefix + "$" + strconv.Itoa(index) }

// Describe says what the named type that t is or points to is for.
func Describe(t types.Type) Named {
	named := NamedOf(t)
	if named == nil || named.Obj().Pkg() == nil || IsStandard(named.Obj().Pkg().Path()) {
		return Named{}
	}
	return lookup(known.types, Key(named.Obj()))
}

// PackageOf returns the import path in a key.
func PackageOf(key string) string {
	key = strings.TrimPrefix(key, TypePrefix)
	slash := strings.LastIndexByte(key, '/') + 1
	end := slash + strings.IndexByte(key[slash:]+".", '.')
	// gopkg.in/yaml.v3 keeps its version after a dot.
	if rest := key[end:]; len(rest) > 2 && rest[1] == 'v' && rest[2] >= '0' && rest[2] <= '9' {
		end += 1 + strings.IndexByte(rest[1:]+".", '.')
	}
	return key[:end]
}

// Short drops the directories from a key, for messages: ledger.Book.Settle.
func Short(key string) string {
	key = unversioned(strings.TrimPrefix(key, TypePrefix))
	return key[strings.LastIndexByte(key, '/')+1:]
}

// LastName returns the name that ends a key.
func LastName(key string) string { return key[strings.LastIndexByte(key, '.')+1:] }

// IsContext reports whether t is context.Context.
func IsContext(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == "Context" && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "context"
}

// MethodOf returns the exported method of t or *t with this name, or nil.
func MethodOf(t types.Type, name string) *types.Func {
	object, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	method, _ := object.(*types.Func)
	return method
}

// IsNamed reports whether a key is that of a function or a type with a name of its own.
func IsNamed(key string) bool {
	return strings.Contains(key, ".") && !strings.Contains(strings.TrimPrefix(key, TypePrefix), " ") && !IsStandard(PackageOf(key))
}

// IsSecret reports whether a field or a header is named like a credential.
func IsSecret(name string) bool {
	name = strings.ToLower(strings.NewReplacer("_", "", "-", "").Replace(name))
	for _, ending := range []string{"password", "passwd", "passphrase", "secret", "apikey", "privatekey", "secretkey", "authorization", "credentials"} {
		if strings.HasSuffix(name, ending) {
			return true
		}
	}
	kind, isToken := strings.CutSuffix(name, "token")
	return isToken && slices.Contains([]string{"", "access", "refresh", "auth", "bearer", "session", "api", "id"}, kind)
}

// SpellsCode reports whether an error's text names its code, as grpc and connect print it.
func SpellsCode(text string) bool {
	name, _, found := strings.Cut(text, ": ")
	_, isCode := catalog.Parse(name)
	return strings.Contains(text, "code = ") || found && isCode && !strings.Contains(name, " ")
}

// NamesCode reports whether a pattern for an error's text can only be looking for a status.
func NamesCode(pattern string) bool {
	code, isCode := catalog.Parse(pattern)
	// These are everyday words as well.
	everyday := []catalog.Code{catalog.OK, catalog.Canceled, catalog.Unknown, catalog.Aborted, catalog.Internal}
	return strings.Contains(pattern, "code = ") || strings.Contains(pattern, "rpc error") ||
		isCode && len(pattern) > 2 && !strings.ContainsAny(pattern, " -") && !slices.Contains(everyday, code)
}
