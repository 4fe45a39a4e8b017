package extract

import (
	"go/types"
	"slices"
	"sync"
	"weak"
)

// Embedded remembers which structs the error types of each package embed. Finding them takes a pass over the package's
// scope, and most packages of a run import the same large ones. It is safe for concurrent use, and keeps no types alive.
type Embedded struct {
	mutex sync.Mutex
	names map[weak.Pointer[types.Package]][]string
}

// isInError reports whether an error type of a struct's own package embeds it, and so may keep its code there.
func (e *Embedded) isInError(part *types.TypeName) bool {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	key := weak.Make(part.Pkg())
	names, ok := e.names[key]
	if !ok {
		if e.names == nil {
			e.names = map[weak.Pointer[types.Package]][]string{}
		}
		names = embeddedInErrors(part.Pkg())
		e.names[key] = names
	}
	return slices.Contains(names, part.Name()) && part.Parent() == part.Pkg().Scope()
}

func embeddedInErrors(pkg *types.Package) (names []string) {
	for _, name := range pkg.Scope().Names() {
		t := pkg.Scope().Lookup(name).Type()
		fields, ok := t.Underlying().(*types.Struct)
		if !ok || fields.NumFields() == 0 || !fields.Field(0).Embedded() || !isError(types.NewPointer(t)) {
			continue
		}
		if first, ok := fields.Field(0).Type().(*types.Named); ok && first.Obj().Pkg() == pkg {
			names = append(names, first.Obj().Name())
		}
	}
	return names
}
