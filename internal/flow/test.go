package flow

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Op is a question that code can ask of an error.
type Op uint8

// The questions.
const (
	IsNil     Op = iota
	Is           // has the sentinel or type Key in its chain
	Equal        // is that sentinel or type itself
	HasStatus    // of Family
	CodeIs       // its code, as status.Code gives it
	Asks         // the predicate Key, whose body we can't follow
)

// KeySeparator joins the keys of a test that any one of them satisfies.
const KeySeparator = "|"

// TextKey starts the key of a test that matches an error's text.
const TextKey = "text "

// Test is a question and its answer on some path.
type Test struct {
	Op     Op
	Holds  bool
	Family rpc.Family
	// Plain marks a sentinel or type that is known to have no status.
	Plain bool
	Code  catalog.Code
	Key   string
}

// Not returns the test with the other answer.
func (t Test) Not() Test {
	t.Holds = !t.Holds
	return t
}

// Keys returns the sentinels and types that the test accepts.
func (t Test) Keys() []string { return strings.Split(t.Key, KeySeparator) }

// Identifies reports whether the test tells one failure from another.
func (t Test) Identifies() bool { return t.Op != IsNil && t.Op != HasStatus }

// Recognises reports whether the test found the failure to be a particular one.
func (t Test) Recognises() bool { return t.Holds && t.Identifies() }

// AboutContext reports whether the test is for one of a context's two errors.
func (t Test) AboutContext() bool {
	return t.Key == rpc.ContextCanceled || t.Key == rpc.ContextDeadline
}

// Path is tests that all hold.
type Path []Test

// Paths are alternatives, of which one holds. With none, the place cannot be reached.
type Paths []Path

// Always is what is known where nothing was tested.
func Always() Paths { return Paths{nil} }

// Only returns the paths of a single test.
func Only(test Test) Paths { return Paths{{test}} }

// Fails reports whether the path proves that there is an error.
func (p Path) Fails() bool {
	return slices.ContainsFunc(p, func(t Test) bool { return t.Holds != (t.Op == IsNil) })
}

// IsNil reports whether the path proves that there is no error.
func (p Path) IsNil() bool { return slices.Contains(p, Test{Op: IsNil, Holds: true}) }

// All reports whether there are paths, and the predicate holds on each.
func (p Paths) All(holds func(Path) bool) bool {
	return len(p) > 0 && !slices.ContainsFunc(p, func(path Path) bool { return !holds(path) })
}

// Any reports whether any test on any path satisfies the predicate.
func (p Paths) Any(holds func(Test) bool) bool {
	return slices.ContainsFunc(p, func(path Path) bool { return slices.ContainsFunc(path, holds) })
}

// And returns the paths on which both hold.
func (p Paths) And(q Paths) Paths {
	var both Paths
	for _, left := range p {
		for _, right := range q {
			if joined, ok := left.and(right); ok {
				both = append(both, joined)
			}
		}
	}
	return Paths(nil).Or(both)
}

func (p Path) and(q Path) (Path, bool) {
	for _, test := range q {
		if slices.Contains(p, test.Not()) {
			return nil, false
		}
		if !slices.Contains(p, test) {
			p = append(slices.Clip(p), test)
		}
	}
	return p, !p.IsNil() || !p.Fails()
}

// Or returns the paths on which either holds. Past a limit it keeps only what all have in common.
func (p Paths) Or(q Paths) Paths {
	const maxPaths = 24
	either := slices.Clone(p)
	for _, path := range q {
		either = either.add(path)
	}
	if len(either) <= maxPaths {
		return either
	}
	common := either[0]
	for _, path := range either[1:] {
		common = slices.DeleteFunc(slices.Clone(common), func(t Test) bool { return !slices.Contains(path, t) })
	}
	return Paths{common}
}

// add cancels a test that two paths answer both ways, so that a branch leaves no trace once it has joined again.
func (p Paths) add(path Path) Paths {
	for i, have := range p {
		missing := have.without(path)
		if len(missing) == 0 {
			return p
		}
		extra := path.without(have)
		switch {
		case len(extra) == 0:
			return slices.Delete(p, i, i+1).add(path)
		case len(missing) == 1 && len(extra) == 1 && missing[0] == extra[0].Not():
			return slices.Delete(p, i, i+1).add(path.without(extra))
		}
	}
	return append(p, path)
}

func (p Path) without(q Path) Path {
	var rest Path
	for i, test := range p {
		if (i >= len(q) || q[i] != test) && !slices.Contains(q, test) {
			rest = append(rest, test)
		}
	}
	return rest
}

// String prints the path for facts and tests.
func (p Path) String() string {
	texts := make([]string, len(p))
	for i, test := range p {
		texts[i] = [...]string{"nil", "is ", "== ", "status", test.Code.String(), "asks "}[test.Op] + rpc.Short(test.Key)
		if !test.Holds {
			texts[i] = "!" + texts[i]
		}
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
