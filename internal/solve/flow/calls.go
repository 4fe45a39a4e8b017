package flow

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file is the call graph, which grows with the value-flow graph and feeds it.

func (g *Graph) defineResult(n *node, result, call ir.Site, index int) {
	g.callees(call).each(func(callee ir.Site) {
		if callee.Reg != ir.None {
			g.include(n, result)
			return
		}
		for ret := range callee.Func.Ends(ir.Return) {
			if index < len(ret.Instr().Args) {
				g.flows(g.sources(ret.Arg(index)), n)
			}
		}
	})
}

func (g *Graph) callees(call ir.Site) *node {
	return g.demand(key{kind: callees, site: call}, func(n *node) {
		switch instr := call.Instr(); instr.Op {
		case ir.Call:
			g.includeFunc(n, instr.Name, call)
		case ir.Invoke:
			receiver := call.Arg(0)
			g.methods(key{site: receiver}, g.sources(receiver), instr.Name).each(func(method ir.Site) {
				g.include(n, method)
				if method.Reg != ir.None {
					types, _ := g.Candidates(instr.Type, instr.Name, method)
					for _, t := range types {
						g.dispatch(n, t, instr.Name, method)
					}
				}
			})
		default:
			g.sources(call.Arg(0)).each(func(source ir.Site) {
				if source.Instr().Op == ir.Closure {
					g.includeFunc(n, source.Instr().Name, call)
				} else if source.Instr().Name != "nil" {
					g.include(n, call)
				}
			})
		}
	})
}

// includeFunc does not read a dependency that cannot make a status: what that returns is known well enough.
func (g *Graph) includeFunc(n *node, key string, unread ir.Site) {
	if !g.Statusless(rpc.PackageOf(key)) {
		if fn := g.Body(key); fn != nil {
			unread = ir.Site{Func: fn, Reg: ir.None}
		}
	}
	g.include(n, unread)
}

func (g *Graph) methods(of key, receivers *node, name string) *node {
	of.kind, of.method = methods, name
	return g.demand(of, func(n *node) {
		receivers.each(func(source ir.Site) {
			if source.Instr().Op == ir.Box {
				g.dispatch(n, source.Instr().Name, name, source)
			} else if source.Instr().Name != "nil" {
				g.include(n, source)
			}
		})
	})
}

func (g *Graph) dispatch(n *node, typeKey, name string, source ir.Site) {
	switch method := g.Method(typeKey, name); {
	case method == nil:
	case method.Func != "":
		g.includeFunc(n, method.Func, source)
	default: // of an embedded interface
		field := location{name: method.Through[len(method.Through)-1]}
		g.flows(g.methods(key{name: field.name}, g.contents(field, ""), name), n)
	}
}

func (g *Graph) callers(fn *ir.Func) *node {
	self := ir.Site{Func: fn, Reg: ir.None}
	return g.demand(key{kind: callers, site: self}, func(n *node) {
		consider := func(call ir.Site) {
			if g.counts(call.Func, fn.Package, fn.Test) {
				g.callees(call).each(func(callee ir.Site) {
					if callee.Reg == ir.None && callee.Func.Key == fn.Key { // by key, since fn may be a revision
						g.include(n, call)
					}
				})
			}
		}
		g.list(calls, fn.Key).each(func(call ir.Site) {
			if g.counts(call.Func, fn.Package, fn.Test) {
				g.include(n, call)
			}
		})
		if fn.Method {
			g.readInvokers(fn)
			g.list(invokes, rpc.LastName(fn.Key)).each(consider)
		}
		isValue := false
		g.list(closures, fn.Key).each(func(closure ir.Site) {
			if g.readReceivers(closure); !isValue {
				isValue = true
				g.list(valueCalls, fn.Sig).each(consider)
				g.list(valueCalls, "").each(consider)
			}
		})
	})
}

// readReceivers reads the dependencies that a function value is handed to, since they will call it.
func (g *Graph) readReceivers(closure ir.Site) {
	for site := range closure.Func.Sites {
		for i := 0; site.Instr().Op == ir.Call && i < len(site.Instr().Args); i++ {
			if site.Arg(i).Plain() == closure {
				g.readFramework(rpc.PackageOf(site.Instr().Name), nil)
			}
		}
	}
}

// readInvokers does so for a method that is given a server through a dependency's interface, as in Register(*grpc.Server).
func (g *Graph) readInvokers(method *ir.Func) {
	if !slices.ContainsFunc(method.Instrs[min(1, method.Params):method.Params], func(param ir.Instr) bool { return param.Has(ir.Wires) }) {
		return
	}
	for _, box := range g.boxesOf(strings.TrimSuffix(method.Key, "."+method.Name)) {
		g.readFramework(rpc.PackageOf(box.Instr().Type), nil)
	}
}

// readFramework reads a dependency, and those of its maker's packages below it that deal with servers.
func (g *Graph) readFramework(path string, seen map[string]bool) {
	if seen[path] || g.Statusless(path) || rpc.IsModelled(path) || g.IsOwn(path) || g.Imports == nil {
		return
	}
	isFirst := seen == nil
	if isFirst {
		seen = map[string]bool{}
	}
	if seen[path] = true; !isFirst && !slices.ContainsFunc(g.Imports(path), rpc.MakesServers) {
		return
	}
	g.Load(path)
	for _, imported := range g.Imports(path) {
		if rpc.SameOwner(path, imported) {
			g.readFramework(imported, seen)
		}
	}
}
