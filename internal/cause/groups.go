package cause

// Groups sorts failures by a key. Weighing a failure fills memos that cut recursion short, so the order matters:
// unlike a map, Groups has the same one in every run. The zero value is empty.
type Groups[K comparable] struct {
	keys    []K
	members map[K][]*Failure
}

// Add puts a failure into the group of a key.
func (g *Groups[K]) Add(key K, failure *Failure) {
	if g.members == nil {
		g.members = map[K][]*Failure{}
	}
	if g.members[key] == nil {
		g.keys = append(g.keys, key)
	}
	g.members[key] = append(g.members[key], failure)
}

// All yields the groups in the order in which their keys were first added.
func (g *Groups[K]) All(yield func(K, []*Failure) bool) {
	for _, key := range g.keys {
		if !yield(key, g.members[key]) {
			return
		}
	}
}
