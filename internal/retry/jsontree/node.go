// Package jsontree parses JSON into a tree that keeps each value's place, and that tolerates parts known only at run time.
package jsontree

import (
	"iter"
	"slices"
	"strings"
)

// Hole stands in a text for a part that is known only at run time. It cannot occur in JSON.
const Hole = "\x00"

// Kind is the type of a JSON value.
type Kind int

// The kinds of value. Unknown is a hole in the place of a value.
const (
	Unknown Kind = iota
	Null
	Bool
	Number
	String
	Array
	Object
)

// String names the kind for a sentence.
func (k Kind) String() string {
	return [...]string{"unknown", "null", "a boolean", "a number", "a string", "a list", "an object"}[k]
}

// Node is one value.
type Node struct {
	Kind       Kind
	Start, End int    // byte offsets in the text
	Raw        string // as written
	Text       string // a string's content
	Items      []*Node
	Members    []Member
	// Partial marks a scalar with a hole in it, or a list or an object that may hold more than is known.
	Partial bool
}

// Member is one key of an object, with its value.
type Member struct{ Key, Value *Node }

// Is reports whether n is present and of that kind.
func (n *Node) Is(kind Kind) bool { return n != nil && n.Kind == kind }

// Known reports whether n is present, of that kind, and has no hole of its own.
func (n *Node) Known(kind Kind) bool { return n.Is(kind) && !n.Partial }

// Absent reports whether n is missing or null.
func (n *Node) Absent() bool { return n == nil || n.Kind == Null }

// Find returns an object's member with that key in any letter case, or the zero Member.
// Duplicates combine as they do in a Go struct: the last wins, but objects merge and null leaves a scalar alone.
func (n *Node) Find(key string) Member {
	var found Member
	var members []Member
	if n == nil {
		return found
	}
	for _, member := range n.Members {
		switch earlier := found.Value; {
		case !strings.EqualFold(member.Key.Text, key):
		case member.Value.Is(Null) && (earlier.Is(Number) || earlier.Is(String)):
		case member.Value.Is(Object) && earlier.Is(Object):
			if members == nil {
				members = slices.Clone(earlier.Members)
			}
			members = append(members, member.Value.Members...)
			merged := *member.Value
			merged.Members, merged.Partial = members, earlier.Partial || merged.Partial
			found = Member{member.Key, &merged}
		default:
			found, members = member, nil
		}
	}
	return found
}

// Get returns the value of Find, or nil.
func (n *Node) Get(key string) *Node { return n.Find(key).Value }

// Descendants yields the members of every object at or below n, in the order written.
func (n *Node) Descendants() iter.Seq[Member] {
	return func(yield func(Member) bool) { n.descend(yield) }
}

func (n *Node) descend(yield func(Member) bool) bool {
	for _, item := range n.Items {
		if !item.descend(yield) {
			return false
		}
	}
	for _, member := range n.Members {
		if !yield(member) || !member.Value.descend(yield) {
			return false
		}
	}
	return true
}
