package flow

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
)

// kind says what the members of a node are.
type kind uint8

// The first nodes are lists that are filled as packages come into view. The others are worked out on demand.
const (
	calls          kind = iota // the calls of a named function
	closures                   // the places that make a value of it
	valueCalls                 // the calls of function values with a signature
	invokes                    // the calls of interface methods with a name
	directStores               // the stores that name a field or a global
	indirectStores             // the stores of a type through an address that could be anything's
	conversions                // the boxes, moves and assertions to an interface
	boxes                      // the places that put a type into an interface
	reflected                  // the boxes of a function or of a type into the empty interface

	sources  // of a register: the instructions that can have made its value
	writes   // of a location: the stores to it
	contents // of a location: the sources of what is stored
	aliases  // of a type: no members; it hands each indirect store to the locations that it can write
	callees  // of a call: the first instruction of each, or the call itself for one that can't be read
	methods  // the same, for a method of whatever a register or a field holds
	callers  // of a function
)

type key struct {
	kind   kind
	site   ir.Site
	name   string
	method string
}

// list returns one of the nodes that index fills.
func (g *Graph) list(of kind, name string) *node {
	k := key{kind: of, name: name}
	if g.nodes[k] == nil {
		g.nodes[k] = &node{}
	}
	return g.nodes[k]
}

func (g *Graph) listed(of kind, name string) []ir.Site {
	if n := g.nodes[key{kind: of, name: name}]; n != nil {
		return n.sites
	}
	return nil
}

func (g *Graph) enter(of kind, name string, site ir.Site) {
	n := g.list(of, name)
	if n.sites = append(n.sites, site); len(n.listeners) == 0 {
		n.told = len(n.sites)
	} else {
		g.tasks = append(g.tasks, n.tell)
	}
}

func (g *Graph) index(site ir.Site) {
	switch instr := site.Instr(); instr.Op {
	case ir.Call:
		g.enter(calls, instr.Name, site)
	case ir.Closure:
		g.enter(closures, instr.Name, site)
	case ir.CallValue:
		g.enter(valueCalls, instr.Type, site)
	case ir.Invoke:
		g.enter(invokes, instr.Name, site)
	case ir.Store, ir.Update:
		g.indexStore(site)
	case ir.Box, ir.Move, ir.Assert:
		g.indexConversion(site)
	default:
	}
}

func (g *Graph) indexStore(store ir.Site) {
	switch addr := target(store).Instr(); {
	case addr.Op == ir.Global, addr.Op == ir.FieldAddr && Stored(store).Instr().Sort.Tracked():
		g.enter(directStores, addr.Name, store)
	case addr.Op != ir.Alloc && addr.Op != ir.FieldAddr && Stored(store).Instr().Sort.Tracked():
		g.enter(indirectStores, store.Instr().Type, store)
	}
}

func (g *Graph) indexConversion(site ir.Site) {
	instr, operand := site.Instr(), site.Arg(0).Plain().Instr()
	if instr.Op == ir.Box && !operand.Sort.Scalar() && !operand.Has(ir.Message) {
		g.enter(boxes, instr.Name, site)
	}
	switch {
	case instr.Op == ir.Box && instr.Sort == ir.Interface:
		g.enter(conversions, instr.Type, site)
	case instr.Op == ir.Box && instr.Sort == ir.Any && operand.Op == ir.Closure:
		g.enter(reflected, operand.Name, site)
	case instr.Op == ir.Box && instr.Sort == ir.Any && operand.Sort >= ir.Carrier && !site.Func.Test:
		g.enter(reflected, instr.Name, site)
	case instr.Op != ir.Box && instr.Name != "" && site.Result(0).Instr().Sort == ir.Interface:
		g.enter(conversions, instr.Name, site)
	}
}

// target returns the variable, field or list that a store writes to.
func target(store ir.Site) ir.Site {
	addr := store.Arg(0)
	for op := addr.Instr().Op; op == ir.IndexAddr || op == ir.Move || op == ir.Slice; op = addr.Instr().Op {
		addr = addr.Arg(0)
	}
	return addr
}

// Stored returns the value that a store or an update writes.
func Stored(store ir.Site) ir.Site { return store.Arg(len(store.Instr().Args) - 1) }

// Calls returns the calls of a named function.
func (g *Graph) Calls(key string) []ir.Site { return g.listed(calls, key) }

// Invokes returns the calls of interface methods with this name.
func (g *Graph) Invokes(method string) []ir.Site { return g.listed(invokes, method) }

// Closures returns the instructions that make a value of a function.
func (g *Graph) Closures(key string) []ir.Site { return g.listed(closures, key) }
