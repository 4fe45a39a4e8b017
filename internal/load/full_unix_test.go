//go:build unix

package load_test

import (
	"os"
	"slices"
	"syscall"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
)

// A limit on the size of files makes writes stop short and fail, as on a full disk.
func TestFullCache(t *testing.T) {
	if os.Getenv("RUNNER_TEST_ALONE") == "" { // the limit would also cut short the log that go test keeps
		if out, err := alone(t, t.Name(), "RUNNER_TEST_ALONE=1").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return
	}
	p := newSmall(t)
	want := p.uncached()

	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	const room = 20
	w := &watcher{during: func(*analysis.Pass) error { // by now the go command is done
		return syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: room, Max: limit.Max})
	}}
	got, err := load.Run[result](t.Context(), w.configure(p.config))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, err)
	assertSame(t, "with a full cache", got, want)

	got, analysed := p.run()
	assertSame(t, "with room again", got, want)
	if !slices.Equal(analysed, []string{"high", "low"}) {
		t.Errorf("analysed %q; the full cache could hold nothing", analysed)
	}
}
