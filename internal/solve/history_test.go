package solve_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest/snippet"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// histories lists, for each error of f, the line that it is made on and the line that returns it.
func histories(t *testing.T, source string) (found []string) {
	t.Helper()
	pkg := snippet.Package(t, declarations+source)
	for _, failure := range solve.New(snippet.View(pkg)).Returns(snippet.Func(t, pkg, "f")) {
		for _, origin := range failure.Origins() {
			found = append(found, fmt.Sprint(origin.Site.Span().Start.Line, " to ", failure.Exit.Span().Start.Line))
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func TestADeferredDecoratorKeepsReturnsApart(t *testing.T) {
	got := histories(t, `
		func decorate(err *error) { if *err != nil { *err = fmt.Errorf("f: %w", *err) } }
		func f(n int) (err error) {
			defer decorate(&err)
			if n == 1 { return errors.New("one") }
			if n == 2 { return errors.New("two") }
			return nil
		}`)
	if want := []string{"5 to 5", "6 to 6"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnOverwrittenErrorLeavesNoHistory(t *testing.T) {
	for name, test := range map[string]struct {
		condition string
		want      []string
	}{
		"always":    {"err != nil", []string{"6 to 7"}},
		"sometimes": {"n > 0", []string{"2 to 7", "6 to 7"}},
	} {
		got := histories(t, `type fault struct{ n int }; func (*fault) Error() string { return "" }
			func g() error { return &fault{1} }
			func f(n int) (err error) {
				defer func() { println(err) }()
				if err = g(); `+test.condition+` {
					err = errors.New("another") }
				return err
			}`)
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}
