package solve

import "slices"

// keySet is a set of the keys of paths. Most have only a few, for which a map would be a waste.
type keySet struct {
	few  []string
	many map[string]bool
}

// add reports whether the key is new.
func (s *keySet) add(key []byte) bool {
	const few = 8
	switch {
	case s.many[string(key)] || slices.ContainsFunc(s.few, func(have string) bool { return have == string(key) }):
		return false
	case len(s.few) < few:
		s.few = append(s.few, string(key))
	case s.many == nil:
		s.many = map[string]bool{string(key): true}
	default:
		s.many[string(key)] = true
	}
	return true
}

func (s *keySet) len() int { return len(s.few) + len(s.many) }
