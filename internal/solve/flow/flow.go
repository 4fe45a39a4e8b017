// Package flow is the value-flow graph: it says where a function value, an interface or a container can come from.
//
// The answer for a register is a set of instructions, its sources: the Closure that made a function value, the Box that
// gave an interface its dynamic type, the Alloc of a channel. Edges lead from arguments to parameters, from returns to
// results, and from stores to loads, as in variable type analysis. All the structs of a type share one location for
// each field. A variable, a list, a map or a channel has a location for each place that makes one.
//
// The graph is explored backwards, and only as far as a question needs. That is also when dependencies are read.
//
// It takes no account of order or of context, so it says what can be and not what is. It never answers with nothing:
// where the trail ends, at a parameter that nobody in view passes, a field that nobody sets or a call that can't be
// read, that instruction is itself the source, and stands for "can't tell". The graph is sound but for package unsafe,
// for assembly, and for reflection that does more than fill parameters and exported fields.
package flow

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Sources returns the instructions that can have made a register's value.
func (g *Graph) Sources(site ir.Site) []ir.Site { return g.solved(g.sources(site)) }

// Callers returns the calls that can reach a function.
func (g *Graph) Callers(fn *ir.Func) []ir.Site { return g.solved(g.callers(fn)) }

// Callees returns the functions in view that a call can reach, and whether there may be others.
func (g *Graph) Callees(call ir.Site) (funcs []*ir.Func, others bool) {
	for _, callee := range g.solved(g.callees(call)) {
		if callee.Reg == ir.None {
			funcs = append(funcs, callee.Func)
		} else {
			others = true
		}
	}
	return funcs, others
}

// Writes returns the stores to what an address, a list, a map or a channel can refer to, and whether there may be others.
// Stored is the key of the type that they store.
func (g *Graph) Writes(container ir.Site, stored string) (stores []ir.Site, others bool) {
	seen := map[ir.Site]bool{}
	var visit func(ir.Site)
	visit = func(of ir.Site) {
		for _, source := range g.Sources(of) {
			if seen[source] || source.Instr().Name == "nil" {
				continue
			}
			seen[source] = true
			at, ok := locationOf(source)
			if !ok {
				others = true
				continue
			}
			found := g.solved(g.writes(at, stored))
			stores, others = append(stores, found...), others || g.hidden(at, found)
			for i := 0; source.Instr().Op == ir.Append && i < len(source.Instr().Args); i++ {
				visit(source.Arg(i))
			}
		}
	}
	visit(container)
	return stores, others
}

// FieldWrites is Writes for the field with this key.
func (g *Graph) FieldWrites(field, stored string) (stores []ir.Site, others bool) {
	at := location{name: field}
	stores = g.solved(g.writes(at, stored))
	return stores, g.hidden(at, stores)
}

// FieldSources is Sources for the field with this key. It is empty if they are not all known.
func (g *Graph) FieldSources(field string) []ir.Site {
	return g.solved(g.contents(location{name: field}, ""))
}

// location is a field or a global, by name, or else what one instruction allocates.
type location struct {
	name string
	site ir.Site
}

func locationOf(source ir.Site) (location, bool) {
	switch instr := source.Instr(); instr.Op {
	case ir.FieldAddr, ir.Global:
		return location{name: instr.Name}, true
	case ir.Alloc, ir.Append:
		return location{site: source}, true
	default:
		return location{}, false
	}
}

// hidden reports whether code that is not in view may write a location.
func (g *Graph) hidden(at location, stores []ir.Site) bool {
	if at.name == "" { // a variable whose address is given away as an any, as to Scan or in a context
		return at.site.Instr().Name == ir.Variable && slices.ContainsFunc(at.site.Func.Instrs, func(box ir.Instr) bool {
			return box.Op == ir.Box && box.Sort == ir.Any && ir.Site{Func: at.site.Func, Reg: box.Args[0]}.Plain() == at.site
		})
	}
	home := rpc.PackageOf(at.name)
	unread := g.packages[home] == nil && home != "struct"
	return len(stores) == 0 || unread || g.reflectionSets(at.name) && slices.ContainsFunc(g.Calls("reflect.Value.Set"), g.isInOwnProgram) ||
		g.open(at.name) && !slices.ContainsFunc(stores, func(store ir.Site) bool { return store.Func.Initialiser })
}

func (g *Graph) sources(site ir.Site) *node {
	for op := site.Instr().Op; op == ir.Move || op == ir.Slice || op == ir.IndexAddr; op = site.Instr().Op {
		site = site.Arg(0)
	}
	return g.demand(key{kind: sources, site: site}, func(n *node) {
		switch producer, index := site.Producer(); producer.Instr().Op {
		case ir.Phi:
			for i := range site.Instr().Args {
				g.flows(g.sources(site.Arg(i)), n)
			}
		case ir.Param:
			g.defineParam(n, site)
		case ir.Assert:
			g.defineAssert(n, producer)
		case ir.Field:
			g.defineLoad(n, site, location{name: site.Instr().Name}, "")
		case ir.Load, ir.Lookup, ir.Next:
			g.defineElement(n, site, producer, index)
		case ir.Call, ir.CallValue, ir.Invoke:
			g.defineResult(n, site, producer, index)
		default:
			g.include(n, site)
		}
		g.fallbacks = append(g.fallbacks, func() {
			if len(n.sites) == 0 && site.Instr().Op == ir.Param && !g.HasKnownCallers(site) {
				g.include(n, site)
			}
		})
	})
}

func (g *Graph) defineParam(n *node, param ir.Site) {
	fn, index := param.Func, int(param.Reg)
	g.list(closures, fn.Key).each(func(closure ir.Site) {
		if index < len(closure.Instr().Args) && g.counts(closure.Func, fn.Package, fn.Test) {
			g.flows(g.sources(closure.Arg(index)), n)
		}
	})
	if index < fn.Free {
		return
	}
	g.callers(fn).each(func(call ir.Site) {
		arg, ok := Argument(call, fn, index)
		switch {
		case !ok:
		case call.Instr().Op == ir.Invoke && index == 0:
			g.unboxed(g.sources(arg), n, func(box string) bool {
				method := g.Method(box, call.Instr().Name)
				return method != nil && method.Func == fn.Key
			})
		default:
			g.flows(g.sources(arg), n)
		}
	})
	if g.open(fn.Key) || g.reflectionWrites(param) {
		g.include(n, param)
	}
}

// Argument returns what a call passes for a parameter of its callee. It fails for one that a closure has bound.
func Argument(call ir.Site, callee *ir.Func, param int) (ir.Site, bool) {
	args := call.Instr().Args
	if call.Instr().Op == ir.CallValue {
		args = args[1:]
	}
	if at := param - (callee.Params - len(args)); call.Instr().Calls() && at >= 0 && at < len(args) {
		return ir.Site{Func: call.Func, Reg: args[at]}, true
	}
	return ir.Site{}, false
}

// unboxed lets through what the boxes of the wanted types hold.
func (g *Graph) unboxed(from, to *node, wanted func(typeKey string) bool) {
	from.each(func(source ir.Site) {
		if source.Instr().Op != ir.Box {
			g.include(to, source)
		} else if wanted(source.Instr().Name) {
			g.flows(g.sources(source.Arg(0)), to)
		}
	})
}

func (g *Graph) defineAssert(n *node, assert ir.Site) {
	from, want := g.sources(assert.Arg(0)), assert.Instr().Name
	iface := g.types[want]
	if sort := assert.Result(0).Instr().Sort; sort != ir.Any && (iface == nil || !iface.Interface) {
		g.unboxed(from, n, func(box string) bool { return box == want })
		return
	}
	from.each(func(source ir.Site) {
		if source.Instr().Op != ir.Box || iface == nil || g.Implements(source.Instr().Name, iface) {
			g.include(n, source)
		}
	})
}

func (g *Graph) defineElement(n *node, site, read ir.Site, index int) {
	container := read.Arg(0)
	switch instr := read.Instr(); {
	case instr.Op == ir.Lookup && instr.Name == ir.Array: // an array stands for its elements
		g.flows(g.sources(container), n)
		return
	case instr.Op == ir.Next && index == 2:
		container = read.Arg(1)
	case index > 0:
		g.include(n, site)
		return
	}
	g.sources(container).each(func(source ir.Site) {
		if at, ok := locationOf(source); ok {
			g.defineLoad(n, site, at, read.Instr().Type)
		} else if source.Instr().Name != "nil" {
			g.include(n, source) // the elements of a list that we can't tell come from where it does
		}
	})
}

func (g *Graph) defineLoad(n *node, load ir.Site, at location, stored string) {
	g.flows(g.contents(at, stored), n)
	written := g.writes(at, stored)
	g.fallbacks = append(g.fallbacks, func() {
		if g.hidden(at, written.sites) {
			g.include(n, load)
		}
	})
}

func (g *Graph) contents(at location, stored string) *node {
	written := g.writes(at, stored)
	return g.demand(key{kind: contents, site: at.site, name: at.name}, func(n *node) {
		written.each(func(store ir.Site) { g.flows(g.sources(Stored(store)), n) })
		for i := 0; at.site.Valid() && at.site.Instr().Op == ir.Append && i < len(at.site.Instr().Args); i++ {
			g.sources(at.site.Arg(i)).each(func(list ir.Site) {
				if from, ok := locationOf(list); ok {
					g.flows(g.contents(from, stored), n)
				} else if list.Instr().Name != "nil" {
					g.include(n, list)
				}
			})
		}
	})
}

func (g *Graph) writes(at location, stored string) *node {
	if stored != "" {
		g.findAliases(stored)
	}
	if at.site.Valid() {
		g.findAliases("") // the stores of generic code
	}
	return g.writesTo(at)
}

func (g *Graph) writesTo(at location) *node {
	return g.demand(key{kind: writes, site: at.site, name: at.name}, func(n *node) {
		if at.site.Valid() {
			for site := range at.site.Func.Sites {
				if op := site.Instr().Op; (op == ir.Store || op == ir.Update) && target(site) == at.site {
					g.include(n, site)
				}
			}
			return
		}
		home := rpc.PackageOf(at.name)
		if !g.Statusless(home) {
			g.Load(home)
		}
		g.list(directStores, at.name).each(func(store ir.Site) {
			if g.counts(store.Func, home, store.Func.Initialiser && store.Func.Package == home && target(store).Instr().Op == ir.Global) {
				g.include(n, store)
			}
		})
	})
}

// findAliases adds each indirect store of a type to the writes of the locations that its address can refer to.
func (g *Graph) findAliases(stored string) {
	g.demand(key{kind: aliases, name: stored}, func(*node) {
		g.list(indirectStores, stored).each(func(store ir.Site) {
			g.sources(store.Arg(0)).each(func(source ir.Site) {
				if at, ok := locationOf(source); ok && g.counts(store.Func, source.Func.Package, at.site.Valid() && source.Func.Test) {
					g.include(g.writesTo(at), store)
				}
			})
		})
	})
}
