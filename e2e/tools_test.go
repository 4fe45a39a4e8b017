//go:build e2e

package e2e

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"go.yaml.in/yaml/v3"
	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"
)

const modulePath = "github.com/grpcstatuslint/grpcstatuslint"

// TestTools needs git and pre-commit, and builds golangci-lint, which takes minutes the first time.
func TestTools(t *testing.T) {
	runScripts(t, "testdata/tools", commands{"clone": clone, "publish": publish, "step": step, "golangci": golangci(t.TempDir())})
}

// clone DIR commits the working tree to a new repository, which then answers for the project's URL.
func clone(ts *testscript.TestScript, _ bool, args []string) {
	repo, dir := ts.Getenv("REPO"), ts.MkAbs(args[0])
	ts.Check(fs.WalkDir(os.DirFS(repo), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case name == ".git" && entry.IsDir():
			return fs.SkipDir
		case name != ".git" && entry.Type().IsRegular():
			write(ts, filepath.Join(dir, name), ts.ReadFile(filepath.Join(repo, name)))
		}
		return err
	}))
	for _, call := range [][]string{
		{"init", "-q"}, {"add", "."}, {"commit", "-qm", "The working tree"}, {"tag", "v0.1.0"},
		{"config", "--global", "url.file://" + filepath.ToSlash(dir) + ".insteadOf", "https://" + modulePath},
	} {
		ts.Check(ts.Exec("git", append([]string{"-C", dir}, call...)...))
	}
}

// publish CLONE DIR makes DIR a module proxy that serves the clone as v0.1.0.
func publish(ts *testscript.TestScript, _ bool, args []string) {
	var archive bytes.Buffer
	ts.Check(zip.CreateFromVCS(&archive, module.Version{Path: modulePath, Version: "v0.1.0"}, ts.MkAbs(args[0]), "v0.1.0", ""))
	for name, text := range map[string]string{
		"list":        "v0.1.0\n",
		"v0.1.0.info": `{"Version": "v0.1.0"}`,
		"v0.1.0.mod":  ts.ReadFile(filepath.Join(args[0], "go.mod")),
		"v0.1.0.zip":  archive.String(),
	} {
		write(ts, filepath.Join(args[1], modulePath, "@v", name), text)
	}
}

// step WORKFLOW NAME writes the commands of a step of a GitHub Actions workflow to step.sh.
func step(ts *testscript.TestScript, _ bool, args []string) {
	var workflow struct {
		Jobs map[string]struct{ Steps []struct{ Name, Run string } }
	}
	ts.Check(yaml.Unmarshal([]byte(ts.ReadFile(args[0])), &workflow))
	for _, job := range workflow.Jobs {
		for _, step := range job.Steps {
			if step.Name == args[1] {
				write(ts, "step.sh", step.Run)
				return
			}
		}
	}
	ts.Fatalf("no step is named %q", args[1])
}

// golangci FILE makes FILE a golangci-lint with the plugin. The first call builds it in dir, as "golangci-lint custom" would
// from .custom-gcl.yml, but from the module proxy.
func golangci(dir string) func(*testscript.TestScript, bool, []string) {
	var building sync.Mutex
	return func(ts *testscript.TestScript, _ bool, args []string) {
		building.Lock()
		defer building.Unlock()
		binary := filepath.Join(dir, "custom-gcl")
		if _, err := os.Stat(binary); err != nil {
			customise(ts, dir)
			ts.Check(ts.Exec("go", "-C", dir, "mod", "tidy"))
			ts.Check(ts.Exec("go", "-C", dir, "build", "-ldflags=-w", "-o", binary, "."))
		}
		ts.Check(os.Symlink(binary, ts.MkAbs(args[0])))
	}
}

func customise(ts *testscript.TestScript, dir string) {
	var custom struct {
		Version string
		Plugins []struct{ Module, Import, Path string }
	}
	repo := ts.Getenv("REPO")
	ts.Check(yaml.Unmarshal([]byte(ts.ReadFile(filepath.Join(repo, ".custom-gcl.yml"))), &custom))
	plugin := custom.Plugins[0]
	write(ts, filepath.Join(dir, "go.mod"), fmt.Sprintf("module custom\n\ngo 1.26.0\n\nrequire github.com/golangci/golangci-lint/v2 %s\n\nreplace %s => %q\n",
		custom.Version, plugin.Module, filepath.Join(repo, plugin.Path)))
	write(ts, filepath.Join(dir, "plugins.go"), fmt.Sprintf("package main\n\nimport _ %q\n", plugin.Import))
	write(ts, filepath.Join(dir, "main.go"), golangciMain)
}

const golangciMain = `package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/golangci/golangci-lint/v2/pkg/commands"
)

func main() {
	if err := commands.Execute(commands.BuildInfo{Version: "(devel)", GoVersion: runtime.Version()}); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(3)
	}
}
`
