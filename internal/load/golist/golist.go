// Package golist asks the go command what a build consists of. It never compiles and never runs cgo.
package golist

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Package holds the fields of `go list -json` that we ask for; the others cost time to compute.
type Package struct {
	ImportPath      string // with a suffix such as " [p.test]" for a package built for a test
	Name, Dir       string
	ForTest         string
	Match           []string
	Standard        bool
	Module          *Module
	GoFiles         []string
	CgoFiles        []string
	EmbedFiles      []string
	XTestEmbedFiles []string
	Imports         []string
	ImportMap       map[string]string
	Error           *Error

	EmbedPatterns, TestEmbedPatterns, XTestEmbedPatterns []string
}

// Missing reports whether the go command found nothing to read.
func (p *Package) Missing() bool { return p.Error != nil && len(p.GoFiles)+len(p.CgoFiles) == 0 }

// Module is the module that holds a package. Version is empty for the user's own.
type Module struct {
	Path, Version, GoVersion string
	Dir, GoMod, Sum          string
	Main                     bool
}

// Error says why a package could not be loaded.
type Error struct {
	Pos, Err string
}

// Command is the go command as run in a folder, with some more environment variables.
type Command struct {
	Dir string
	Env []string
	// Unsaved files are listed as if they were saved.
	Unsaved textfile.Unsaved
}

// Query chooses the packages to list, along with all that they import.
type Query struct {
	Patterns []string
	Tags     []string
	Tests    bool
}

// Listing is the answer to a query.
type Listing struct {
	Packages []*Package
	// Unmatched are the patterns that name no package.
	Unmatched []string
}

// List runs `go list` once.
func (c Command) List(ctx context.Context, query Query) (*Listing, error) {
	// With a profile, go list would repeat every dependency of a main package.
	args := []string{"list", "-e", "-deps", "-pgo=off", "-buildvcs=false", "-json=" + strings.Join(fieldsOf[Package](), ",")}
	if query.Tests {
		args = append(args, "-test")
	}
	if len(query.Tags) > 0 {
		args = append(args, "-tags="+strings.Join(query.Tags, ","))
	}
	if len(c.Unsaved) > 0 {
		dir, err := os.MkdirTemp("", "grpcstatuslint-unsaved")
		if err != nil {
			return nil, err
		}
		defer func() { _ = os.RemoveAll(dir) }()
		overlay, err := writeOverlay(dir, c.Unsaved)
		if err != nil {
			return nil, err
		}
		args = append(args, "-overlay="+overlay)
	}
	packages, warnings, err := run[Package](ctx, c, append(append(args, "--"), query.Patterns...))
	if err != nil {
		return nil, err
	}
	excuseUnbuiltEmbeds(packages)
	listing := &Listing{Packages: packages}
	for _, match := range unmatched.FindAllStringSubmatch(warnings, -1) {
		listing.Unmatched = append(listing.Unmatched, match[1])
	}
	listing.Packages = slices.DeleteFunc(listing.Packages, (*Package).isTestMain)
	return listing, nil
}

// isTestMain reports whether the go command generated the package. It alone depends on more than the files' headers.
func (p *Package) isTestMain() bool {
	return p.Name == "main" && strings.HasSuffix(p.ImportPath, ".test") && len(p.Match) == 0
}

var unmatched = regexp.MustCompile(`warning: "(.*)" matched no packages`)

// Env is the part of `go env` on which the meaning of source code depends.
type Env struct {
	GOVERSION, GOROOT, GOMODCACHE string
	GOOS, GOARCH                  string
	GOEXPERIMENT, GOFLAGS         string
	Cgo                           string `json:"CGO_ENABLED"`
}

// ReadEnv returns the environment of the toolchain that the folder selects.
func (c Command) ReadEnv(ctx context.Context) (*Env, error) {
	envs, _, err := run[Env](ctx, c, append([]string{"env", "-json"}, fieldsOf[Env]()...))
	if err != nil {
		return nil, err
	}
	if len(envs) != 1 {
		return nil, errors.New("go env printed no environment")
	}
	return envs[0], nil
}

func fieldsOf[T any]() []string {
	var names []string
	for field := range reflect.TypeFor[T]().Fields() {
		names = append(names, cmp.Or(field.Tag.Get("json"), field.Name))
	}
	return names
}

var progress = regexp.MustCompile(`(?m)^go: (downloading|finding) .*\n`)

// run decodes the go command's output while it is being written.
func run[T any](ctx context.Context, c Command, args []string) (values []*T, warnings string, err error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir, cmd.Stderr = c.Dir, &stderr
	// The go command lives briefly and keeps most of what it allocates. The user's own GOGC comes later, and wins.
	cmd.Env = slices.Concat([]string{"GOGC=400"}, cmd.Environ(), c.Env)
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, "", err
	}
	if err := cmd.Start(); err != nil {
		return nil, "", fmt.Errorf("cannot run the go command: %w", err)
	}
	for decoder := json.NewDecoder(bufio.NewReaderSize(stdout, 64<<10)); decoder.More(); {
		value := new(T)
		if err := decoder.Decode(value); err != nil {
			_ = stdout.Close() // or the command could block on a full pipe
			_ = cmd.Wait()
			return nil, "", fmt.Errorf("reading the output of go %s: %w", args[0], errors.Join(ctx.Err(), err))
		}
		values = append(values, value)
	}
	err = cmd.Wait()
	messages := progress.ReplaceAllString(stderr.String(), "")
	switch {
	case ctx.Err() != nil:
		return nil, "", ctx.Err()
	case err != nil && messages != "":
		return nil, "", errors.New(OneLine(messages))
	case err != nil:
		return nil, "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return values, messages, nil
}

// OneLine joins the lines of a message.
func OneLine(message string) string { return strings.Join(strings.Fields(message), " ") }

func (e *Error) Error() string {
	if e.Pos == "" {
		return OneLine(e.Err)
	}
	return e.Pos + ": " + OneLine(e.Err)
}
