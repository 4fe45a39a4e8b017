package flow

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
)

// node is a set of instructions that only grows. Its listeners hear of each member once.
type node struct {
	sites     []ir.Site
	members   map[ir.Site]bool // only for a large set
	told      int              // sites up to here have reached every listener
	listeners []func(ir.Site)
	// bounded marks a set of sources, which ends in "can't tell" once it has too many.
	bounded bool
}

// tooManySources keeps values of the empty interface, which flow everywhere, from making the graph quadratic.
const tooManySources = 128

// solver is a worklist over nodes that come into being when something first asks for them.
type solver struct {
	nodes map[key]*node
	tasks []func()
	// fallbacks run when nothing else is left to do, the newest first. They turn "nothing found" into "can't tell".
	fallbacks []func()
	// anything is the source that stands for all those past tooManySources.
	anything ir.Site
}

func (s *solver) include(n *node, site ir.Site) {
	const small = 16
	if n.members[site] || n.members == nil && slices.Contains(n.sites, site) {
		return
	}
	if n.bounded && len(n.sites) >= tooManySources {
		if len(n.sites) > tooManySources {
			return
		}
		site = s.anything
		if n.members[site] {
			return
		}
	}
	if n.sites = append(n.sites, site); len(n.sites) > small {
		if n.members == nil {
			n.members = map[ir.Site]bool{}
			for _, member := range n.sites {
				n.members[member] = true
			}
		}
		n.members[site] = true
	}
	if n.told == len(n.sites)-1 {
		s.tasks = append(s.tasks, func() { n.tell() })
	}
}

func (n *node) tell() {
	for n.told < len(n.sites) {
		site, listeners := n.sites[n.told], n.listeners
		n.told++
		for _, listener := range listeners {
			listener(site)
		}
	}
}

// each calls listener for every member that the node has, and will have.
func (n *node) each(listener func(ir.Site)) {
	n.listeners = append(n.listeners, listener)
	for _, site := range n.sites[:n.told] {
		listener(site)
	}
}

// flows adds an edge.
func (s *solver) flows(from, to *node) {
	if from != to {
		from.each(func(site ir.Site) { s.include(to, site) })
	}
}

// demand returns a node, and has define add its edges if it is new.
func (s *solver) demand(k key, define func(*node)) *node {
	n := s.nodes[k]
	if n == nil {
		n = &node{bounded: k.kind == sources || k.kind == contents}
		s.nodes[k] = n
		s.tasks = append(s.tasks, func() { define(n) })
	}
	return n
}

// solved returns all the members of a node.
func (s *solver) solved(n *node) []ir.Site {
	for len(s.tasks)+len(s.fallbacks) > 0 {
		list := &s.tasks
		if len(s.tasks) == 0 {
			list = &s.fallbacks
		}
		next := (*list)[len(*list)-1]
		*list = (*list)[:len(*list)-1]
		next()
	}
	return slices.Clip(n.sites)
}
