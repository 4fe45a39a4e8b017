package flow

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file uses that a whole program is in view: what nothing in it passes or implements does not exist.

// HasKnownCallers reports whether all that can pass a parameter is in view. With no caller, as for an option that the
// program does not use, it then has no value.
func (g *Graph) HasKnownCallers(param ir.Site) bool {
	fn, instr := param.Func, param.Instr()
	home := rpc.PackageOf(strings.TrimLeft(instr.Type, "[]*"))
	isHook := (instr.Sort == ir.Function || instr.Sort == ir.List) && (strings.Contains(instr.Type, "func ") || !rpc.IsStandard(home))
	switch {
	case !g.Whole || len(g.linked) == 0 || int(param.Reg) < fn.Free && !g.isUncalled(fn) || len(g.Calls(rpc.OpenPlugin)) > 0:
		return false
	case int(param.Reg) < fn.Free:
		return true
	case len(g.Closures(fn.Key)) > 0 || len(fn.Serves) > 0 || g.IsOwn(fn.Package) && !g.linked[fn.Package]:
		return false
	case g.IsOwn(fn.Package) && g.IsOwn(home): // no library knows the type
		return true
	case fn.Method && !isHook && g.isHandedOut(strings.TrimSuffix(fn.Key, "."+fn.Name)):
		return false
	}
	return g.IsOwn(fn.Package) || g.readImporters(fn.Package)
}

// isHandedOut reports whether a library may call the methods of a type, through an interface that is not the user's.
func (g *Graph) isHandedOut(typeKey string) bool {
	return !g.IsOwn(rpc.PackageOf(typeKey)) || slices.ContainsFunc(g.boxesOf(typeKey), func(box ir.Site) bool {
		return !box.Func.Test && !g.IsOwn(rpc.PackageOf(box.Instr().Type))
	})
}

// boxesOf returns where a value of a type, or a pointer to one, is put into an interface.
func (g *Graph) boxesOf(typeKey string) []ir.Site {
	return slices.Concat(g.listed(boxes, typeKey), g.listed(boxes, "*"+typeKey))
}

// isUncalled reports whether a closure is made by a function whose parameters have no values.
func (g *Graph) isUncalled(closure *ir.Func) bool {
	outer := g.funcs[closure.Outermost()]
	return outer != nil && outer.Params > 0 && g.HasKnownCallers(ir.Site{Func: outer, Reg: ir.Reg(outer.Params - 1)})
}

// readImporters reads all the packages that import a dependency, unless they are many.
func (g *Graph) readImporters(path string) bool {
	const few = 4
	if g.importers == nil && g.Imports != nil {
		g.importers = map[string][]string{}
		for _, pkg := range g.Packages {
			g.findImporters(pkg.Path)
		}
	}
	unread := slices.DeleteFunc(slices.Clone(g.importers[path]), g.IsOwn)
	return len(g.importers[path]) > 0 && len(unread) <= few && !slices.ContainsFunc(unread, func(importer string) bool { return g.Load(importer) == nil })
}

func (g *Graph) findImporters(path string) {
	for _, imported := range g.Imports(path) {
		if rpc.IsStandard(imported) || slices.Contains(g.importers[imported], path) {
			continue
		}
		if g.importers[imported] = append(g.importers[imported], path); len(g.importers[imported]) == 1 {
			g.findImporters(imported)
		}
	}
}

// Candidates returns the types that a value of one of the user's interfaces can have, when its source does not say.
// They are those converted to the interface anywhere. Where reflection may write, or the interface is made from
// another, they are all of the module's that fit.
func (g *Graph) Candidates(iface, method string, source ir.Site) (types []string, closed bool) {
	want := g.types[iface]
	if iface == "" { // a type parameter
		return g.fitting(&ir.Type{Methods: []ir.Method{{Name: method}}}, false), g.Whole && g.IsOwn(source.Func.Package)
	}
	if g.IsLibrarysInContext(iface, source) {
		types, _ = g.convertedTo(iface)
		return types, false
	}
	if want == nil || !g.IsOwn(rpc.PackageOf(iface)) {
		return nil, false
	}
	if maker := source.Instr(); maker.Op == ir.Call && g.funcs[maker.Name] != nil && len(g.funcs[maker.Name].Blocks) == 0 {
		return nil, false // a generated constructor returns its own client, whatever else fits
	}
	// An interceptor's request is any of the messages.
	isRequest := source.Instr().Op == ir.Param && source.Instr().Sort == ir.Any && source.Func.Role.Type != rpc.OtherType
	if g.reflectionWrites(source) || isRequest {
		types = slices.DeleteFunc(g.fitting(want, false), func(typeKey string) bool { return isRequest && g.Method(typeKey, rpc.MessageMethod) == nil })
		return types, g.Whole && len(types) > 0
	}
	types, indirect := g.convertedTo(iface)
	if !indirect && len(types) > 0 {
		return types, g.Whole
	}
	// A library that can't implement the interface, or that only keeps values for others, has none of its own to give.
	maker, _ := source.Producer()
	kept := source.Instr().Sort == ir.Any && maker.Instr().Callee() != "" && g.Statusless(rpc.PackageOf(maker.Instr().Callee()))
	if !kept && !slices.ContainsFunc(want.Mentions, g.IsOwn) {
		return types, false
	}
	for _, typeKey := range g.fitting(want, true) {
		if !slices.Contains(types, typeKey) {
			types = append(types, typeKey)
		}
	}
	return types, g.Whole && len(types) > 0
}

// fitting returns the user's types that implement an interface: all, or those that the program puts into any interface.
func (g *Graph) fitting(iface *ir.Type, onlyBoxed bool) (types []string) {
	for _, t := range g.declared {
		if !g.Implements(t.Key, iface) {
			continue
		}
		isBoxed := func(typeKey string) bool {
			return slices.ContainsFunc(g.listed(boxes, typeKey), func(box ir.Site) bool { return g.counts(box.Func, rpc.PackageOf(iface.Key), false) })
		}
		if !onlyBoxed || isBoxed(t.Key) || isBoxed(t.Key[1:]) {
			types = append(types, t.Key)
		}
	}
	return types
}

func (g *Graph) isInOwnProgram(site ir.Site) bool {
	return g.IsOwn(site.Func.Package) && !site.Func.Test
}

// IsLibrarysInContext reports whether a value out of a context has an interface of a statusless library. The user's code
// has put it there, so it is one of the Candidates or else that library's own.
func (g *Graph) IsLibrarysInContext(iface string, source ir.Site) bool {
	home := rpc.PackageOf(iface)
	maker, _ := source.Producer()
	return g.Whole && maker.Instr().Callee() == "context.Context.Value" && g.Statusless(home) && !rpc.IsStandard(home)
}

// convertedTo returns the types that the program puts into an interface, and whether it also converts other interfaces to it.
func (g *Graph) convertedTo(iface string) (types []string, indirect bool) {
	for _, site := range g.listed(conversions, iface) {
		switch instr := site.Instr(); {
		case !g.counts(site.Func, rpc.PackageOf(iface), false):
		case instr.Op != ir.Box:
			indirect = true
		case !slices.Contains(types, instr.Name):
			types = append(types, instr.Name)
		}
	}
	return types, indirect
}

// IsLinked reports whether a package is part of some program in view.
func (g *Graph) IsLinked(path string) bool { return g.linked[path] }
