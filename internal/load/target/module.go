package target

import (
	"fmt"
	"go/version"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

func noModule(dir string) error {
	return fmt.Errorf("no go.mod in %s or above it; run inside a Go module, or name one with -C", dir)
}

// loadFor returns the load, without patterns, that the module or workspace of a go.mod or go.work belongs to.
func loadFor(marker string) (Load, error) {
	dir := filepath.Dir(marker)
	if err := CheckGoVersion(marker); err != nil {
		return Load{}, err
	}
	work := workspaceFile(dir)
	if work == "" || work == marker {
		return Load{Dir: dir}, nil
	}
	text, err := os.ReadFile(work)
	if err != nil {
		return Load{}, err
	}
	parsed, err := modfile.ParseWork(work, text, nil)
	if err != nil {
		return Load{}, err
	}
	if !slices.ContainsFunc(parsed.Use, func(use *modfile.Use) bool {
		return Real(use.Path) == dir && filepath.IsAbs(use.Path) || Real(filepath.Join(filepath.Dir(work), use.Path)) == dir
	}) {
		return Load{Dir: dir, Outside: true}, nil
	}
	if !textfile.Within(filepath.Dir(work), dir) {
		return Load{Dir: dir}, CheckGoVersion(work)
	}
	return Load{Dir: filepath.Dir(work)}, CheckGoVersion(work)
}

func workspaceFile(dir string) string {
	switch setting := os.Getenv("GOWORK"); setting {
	case "off":
		return ""
	case "", "auto":
		return textfile.Above(dir, "go.work")
	default:
		return Real(setting)
	}
}

func modulePath(goMod string) string {
	text, _ := os.ReadFile(goMod) // without one there is no path
	return modfile.ModulePath(text)
}

// PathOf names a file by its module's path, so that the name holds in every checkout.
func PathOf(file string) string {
	module := textfile.Above(filepath.Dir(file), "go.mod")
	if module == "" {
		return filepath.Base(file)
	}
	return modulePath(module) + filepath.ToSlash(strings.TrimPrefix(file, filepath.Dir(module)))
}

// CheckGoVersion fails if a go.mod or go.work asks for a newer language than this binary can type-check.
func CheckGoVersion(file string) error {
	text, _ := os.ReadFile(file) // the go command reports a file that cannot be read
	for line := range strings.Lines(string(text)) {
		if words := strings.Fields(line); len(words) >= 2 && words[0] == "go" {
			return CheckNotNewer("go"+words[1], file+" asks for")
		}
	}
	return nil
}

// CheckNotNewer fails if the Go release, such as go1.27.1, has a newer language than the one that built this binary.
func CheckNotNewer(release, who string) error {
	built, _, _ := strings.Cut(runtime.Version(), " ")
	if !version.IsValid(built) || version.Compare(version.Lang(release), version.Lang(built)) <= 0 {
		return nil
	}
	return fmt.Errorf("this binary was built with %s, but %s %s; rebuild it with that Go or a newer one: go install ./cmd/grpcstatuslint, in a clone", built, who, release)
}
