// Package e2e runs the scripts in testdata against the real command. Those in testdata/tools need -tags e2e.
package e2e

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
)

func TestMain(m *testing.M) {
	program := func(definitions []rule.Definition, flags ...string) func() {
		return func() { os.Exit(app.Main(definitions, append(flags, os.Args[1:]...), os.Stdout, os.Stderr)) }
	}
	testscript.Main(m, map[string]func(){
		"grpcstatuslint": program(analyzers.Definitions()),
		"faultylint":     program(append(analyzers.Definitions(), faulty()), "-no-cache"), // one binary, so one cache key
	})
}

func TestCommand(t *testing.T) { runScripts(t, "testdata/command", nil) }

type commands = map[string]func(ts *testscript.TestScript, negated bool, args []string)

// runScripts gives the scripts the user's Go set-up and caches, a home of their own, and this checkout as $REPO.
func runScripts(t *testing.T, dir string, more commands) {
	t.Helper()
	repo, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	names := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOSUMDB", "GONOSUMDB", "GONOPROXY", "GOPRIVATE", "GOINSECURE", "GOTOOLCHAIN"}
	values := strings.Split(goCommand(t, append([]string{"env"}, names...)...), "\n")
	goCommand(t, "-C", filepath.Join(repo, "examples"), "mod", "download")
	tool, err := exec.LookPath("grpcstatuslint")
	if err != nil {
		t.Fatal(err)
	}
	cache := t.TempDir()

	all := commands{"exits": exits, "example": example, "service": service, "snippet": snippet, "replace": replace, "config": config, "pad": pad, "findings": findings, "shown": shown}
	maps.Copy(all, more)
	testscript.Run(t, testscript.Params{
		Dir: dir, Cmds: all, RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			for i, name := range names {
				env.Setenv(name, values[i])
			}
			for _, name := range []string{"HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY", "http_proxy", "https_proxy", "no_proxy", "SSL_CERT_FILE", "SSL_CERT_DIR"} {
				env.Setenv(name, os.Getenv(name))
			}
			home := filepath.Join(env.WorkDir, ".home")
			env.Setenv("HOME", home)
			env.Setenv("REPO", repo)
			env.Setenv("VETTOOL", tool)
			env.Setenv("GRPCSTATUSLINT_CACHE", cache)
			env.Setenv("GOLANGCI_LINT_CACHE", filepath.Join(home, "golangci-lint"))
			env.Setenv("GIT_ALLOW_PROTOCOL", "file")
			if err := os.Mkdir(home, 0o777); err != nil {
				return err
			}
			return os.WriteFile(filepath.Join(home, ".gitconfig"), []byte("[user]\nname = test\nemail = test@example.com\n[init]\ndefaultBranch = main\n"), 0o666)
		},
	})
}

func goCommand(t *testing.T, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return string(out)
}
