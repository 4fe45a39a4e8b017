package load_test

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
)

// TestOtherProcess is the body of the processes that the tests below start.
func TestOtherProcess(t *testing.T) {
	dir := os.Getenv("RUNNER_TEST_DIR")
	if dir == "" {
		t.Skip("not started by another test")
	}
	w := &watcher{during: func(pass *analysis.Pass) error {
		if pass.Pkg.Name() == os.Getenv("RUNNER_TEST_KILL_AT") {
			self, err := os.FindProcess(os.Getpid())
			return errors.Join(err, self.Kill())
		}
		return nil
	}}
	got, err := load.Run[result](t.Context(), w.configure(load.Config{Dir: dir, Patterns: []string{"./..."}, Tests: true, WholeModule: true}))
	must(t, err)
	must(t, os.WriteFile(os.Getenv("RUNNER_TEST_OUT"), render(t, got), 0o600))
}

// alone returns the command that runs one test in a process of its own.
func alone(t *testing.T, test string, variables ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+test+"$")
	cmd.Env = append(cmd.Environ(), variables...)
	return cmd
}

// inOtherProcess returns the rendered outcomes of a run by a copy of this test binary, which shares its cache keys.
func (p *project) inOtherProcess(variables ...string) ([]byte, error) {
	out := filepath.Join(p.t.TempDir(), "out")
	cmd := alone(p.t, "TestOtherProcess", append(variables, "RUNNER_TEST_DIR="+p.config.Dir, "RUNNER_TEST_OUT="+out)...)
	if text, err := cmd.CombinedOutput(); err != nil {
		return text, err
	}
	return os.ReadFile(out)
}

func TestKilledRun(t *testing.T) {
	p := newShop(t)
	if _, err := p.inOtherProcess("RUNNER_TEST_KILL_AT=handler"); err == nil {
		t.Fatal("the run was not killed")
	}
	got, analysed := p.run()
	assertSame(t, "after a killed run", got, p.uncached())
	if slices.Contains(analysed, "store") || !slices.Contains(analysed, "handler") {
		t.Errorf("analysed %q; the killed run had finished store and not handler", analysed)
	}
}

func TestRunsAtOnce(t *testing.T) {
	p := newShop(t)
	want := p.uncached()
	rendered := render(t, want)
	var runs sync.WaitGroup
	for range 2 {
		runs.Go(func() {
			if got, err := p.inOtherProcess(); err != nil || !bytes.Equal(got, rendered) {
				t.Errorf("beside other runs: %v\n%s", err, got)
			}
		})
	}
	got, err := load.Run[result](t.Context(), new(watcher).configure(p.config))
	runs.Wait()
	must(t, err)
	assertSame(t, "beside other runs", got, want)
	got, analysed := p.run()
	assertSame(t, "after runs at once", got, want)
	if len(analysed) > 0 {
		t.Errorf("the runs left %q out of the cache", analysed)
	}
}
