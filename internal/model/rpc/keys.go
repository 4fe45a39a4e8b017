package rpc

import (
	"go/types"
	"slices"
	"strings"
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
	return PresentPath(object.Pkg().Path()) + "." + object.Name()
}

// NameOf returns the key of the named type that t is or points to, or "".
func NameOf(t types.Type) string {
	if named := NamedOf(t); named != nil {
		return Key(named.Obj())
	}
	return ""
}

// PackageOf returns the import path in a key.
func PackageOf(key string) string {
	key = strings.TrimPrefix(strings.TrimPrefix(key, TypePrefix), "*")
	slash := strings.LastIndexByte(key, '/') + 1
	name, _, _ := strings.Cut(key[slash:], ".")
	end := slash + len(name)
	// gopkg.in/yaml.v3 keeps its version after a dot, and github.com/nats-io/nats.go a word that no Go name can be.
	if rest := key[end:]; len(rest) > 2 && rest[1] == 'v' && rest[2] >= '0' && rest[2] <= '9' || rest == ".go" || strings.HasPrefix(rest, ".go.") {
		end += 1 + strings.IndexByte(rest[1:]+".", '.')
	}
	return key[:end]
}

// Short drops the directories from a key, for messages: ledger.Book.Settle.
func Short(key string) string {
	key, _, _ = Instantiates(unversioned(strings.TrimPrefix(key, TypePrefix)))
	return key[strings.LastIndexByte(key, '/')+1:]
}

// LastName returns the name that ends a key.
func LastName(key string) string { return key[strings.LastIndexByte(key, '.')+1:] }

// StartsWithAny reports whether a name has any of the prefixes.
func StartsWithAny(name string, starts ...string) bool {
	return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(name, start) })
}

// unversioned drops a major version from a key: github.com/jackc/pgx/v5.ErrNoRows is github.com/jackc/pgx.ErrNoRows.
func unversioned(key string) string {
	for from := 0; ; {
		at := strings.Index(key[from:], "/v")
		if at < 0 {
			return key
		}
		at += from
		rest := strings.TrimLeft(key[at+2:], "0123456789")
		if len(rest) < len(key[at+2:]) && (rest == "" || rest[0] == '.' || rest[0] == '/') {
			return key[:at] + rest
		}
		from = at + 2
	}
}

// standardRoots are the top folders of the standard library. A module's path need not have a dot either.
var standardRoots = setOf("archive bufio builtin bytes cmp compress container context crypto database debug embed encoding errors expvar flag fmt go" +
	" hash html image index internal io iter log maps math mime net os path plugin reflect regexp runtime slices sort strconv strings" +
	" structs sync syscall testing text time unicode unique unsafe vendor weak")

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// IsStandard reports whether the import path is in the standard library.
func IsStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".") && standardRoots[first]
}

// SameOwner reports whether two import paths have the same host and, on a host of many owners, the same owner.
func SameOwner(a, b string) bool { return Owner(a) == Owner(b) }

// Owner returns the start of an import path that SameOwner compares.
func Owner(path string) string {
	host, rest, _ := strings.Cut(path, "/")
	if owner, _, _ := strings.Cut(rest, "/"); host == "github.com" && owner != "" {
		return path[:len(host)+1+len(owner)]
	}
	return host
}

// Instance returns the key of a generic function whose one type argument is an error type, or "" for a type parameter.
func Instance(generic, errorType string) string {
	return generic + "#" + strings.ReplaceAll(strings.ReplaceAll(errorType, "/", "|"), ".", ",")
}

// Instantiates is the inverse of Instance.
func Instantiates(key string) (generic, errorType string, ok bool) {
	generic, errorType, ok = strings.Cut(key, "#")
	if ok {
		errorType = strings.ReplaceAll(strings.ReplaceAll(errorType, "|", "/"), ",", ".")
	}
	return generic, errorType, ok
}
