package flow_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
)

func isNil() flow.Test { return flow.Test{Op: flow.IsNil, Holds: true} }

func is(key string) flow.Test { return flow.Test{Op: flow.Is, Holds: true, Key: key} }

func check(t *testing.T, name string, got fmt.Stringer, want string) {
	t.Helper()
	if got.String() != want {
		t.Errorf("%s: got %s, want %s", name, got, want)
	}
}

func TestPaths(t *testing.T) {
	t.Parallel()
	a, b := is("A"), is("B")
	many := flow.Paths{}
	for i := range 25 {
		many = append(many, flow.Path{a, is(strconv.Itoa(i))})
	}
	for _, c := range []struct {
		name string
		got  flow.Paths
		want string
	}{
		{"And distributes", flow.Paths{{a}, {b}}.And(flow.Only(is("C"))), "[[is A, is C] [is B, is C]]"},
		{"And keeps a repeat once", flow.Only(a).And(flow.Only(a)), "[[is A]]"},
		{"And drops a contradiction", flow.Paths{{a}, {b}}.And(flow.Only(a.Not())), "[[is B, !is A]]"},
		{"nil is no sentinel", flow.Only(a).And(flow.Only(isNil())), "[]"},
		{"Or keeps alternatives", flow.Only(a).Or(flow.Only(b)), "[[is A] [is B]]"},
		{"Or cancels both answers", flow.Paths{{a, b}}.Or(flow.Paths{{a, b.Not()}}), "[[is A]]"},
		{"Or cancels nested branches", flow.Only(a).Or(flow.Paths{{a.Not(), b}, {a.Not(), b.Not()}}), "[[]]"},
		{"Or cancels one test at a time", flow.Paths{{a, b}}.Or(flow.Paths{{a.Not(), b.Not()}}), "[[is A, is B] [!is A, !is B]]"},
		{"Or keeps the weaker path", flow.Paths{{a, b}}.Or(flow.Only(a)), "[[is A]]"},
		{"Or widens to what is common", flow.Paths{}.Or(many), "[[is A]]"},
	} {
		if got := fmt.Sprint(c.got); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}
