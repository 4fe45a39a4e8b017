// Package linttest runs an analyzer over the fixtures in testdata, which are a module on the real libraries.
package linttest

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
)

// Group is a tree of fixture packages and the settings to check it with.
type Group struct {
	// Dir is relative to the module's src. A group further down the tree overrides it.
	Dir      string
	Settings analyzers.Settings
	// Rivals are further analyzers whose findings the group's comments describe.
	Rivals []string
}

// Run checks the `// want` comments of the groups against the suite's analyzer of that name.
// Each call type-checks grpc from source, so give it all of an analyzer's groups at once.
func Run(t *testing.T, name string, groups ...Group) []*analysistest.Result {
	t.Helper()
	return RunIn(t, Dir(t), name, groups...)
}

// RunIn is Run for another module of fixtures.
func RunIn(t *testing.T, module, name string, groups ...Group) []*analysistest.Result {
	t.Helper()
	var patterns []string
	for _, group := range groups {
		patterns = append(patterns, "./src/"+group.Dir+"/...")
	}
	Download(t, module, patterns...)
	return analysistest.Run(t, module, byGroup(t, name, groups), patterns...)
}

// Dir returns the root of the fixtures' module.
func Dir(t *testing.T) string {
	t.Helper()
	return filepath.Join(filepath.Dir(goCommand(t, "", "env", "GOMOD")), "testdata")
}

// Download fetches the modules that the packages need, because analysistest turns the module proxy off.
func Download(t *testing.T, module string, patterns ...string) {
	t.Helper()
	listed := goCommand(t, module, append([]string{"list", "-deps", "-test", "-f={{join .Match `\n`}}"}, patterns...)...)
	for _, pattern := range patterns {
		if !slices.Contains(strings.Fields(listed), pattern) {
			t.Fatalf("no fixture matches %s in %s", pattern, module)
		}
	}
}

// byGroup returns an analyzer that hands each package to the suite built with its group's settings.
func byGroup(t *testing.T, name string, groups []Group) *analysis.Analyzer {
	t.Helper()
	members := map[string][]*analysis.Analyzer{}
	var requires []*analysis.Analyzer
	for _, group := range groups {
		suite := analyzers.New(group.Settings)
		for _, wanted := range append([]string{name}, group.Rivals...) {
			i := slices.IndexFunc(suite, func(a *analysis.Analyzer) bool { return a.Name == wanted })
			if i < 0 {
				t.Fatalf("the suite has no analyzer %q", wanted)
			}
			members[group.Dir] = append(members[group.Dir], suite[i])
			requires = append(requires, suite[i].Requires...)
		}
	}
	joined := *members[groups[0].Dir][0]
	joined.Requires = requires
	joined.Run = func(pass *analysis.Pass) (any, error) {
		running := members[nearest(groups, pass.Pkg.Path())]
		for _, rival := range running[1:] {
			if _, err := rival.Run(pass); err != nil {
				return nil, err
			}
		}
		return running[0].Run(pass)
	}
	return &joined
}

// nearest returns the directory of the innermost group that holds the package.
func nearest(groups []Group, path string) string {
	_, dir, _ := strings.Cut(path, "/src/")
	dir = strings.TrimSuffix(strings.TrimSuffix(dir, ".test"), "_test")
	found, length := groups[0].Dir, 0
	for _, group := range groups {
		if strings.HasPrefix(dir+"/", group.Dir+"/") && len(group.Dir) > length {
			found, length = group.Dir, len(group.Dir)
		}
	}
	return found
}

func goCommand(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	cmd.Env = append(cmd.Environ(), "GOWORK=off")
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return strings.TrimSpace(string(out))
}
