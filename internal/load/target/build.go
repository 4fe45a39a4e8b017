package target

import (
	"context"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/golist"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// readBuild asks the go command how it chooses files: go env -w, and the lack of a C compiler, are in no variable.
func (s *Set) readBuild(tags []string) {
	s.build, s.goFlags = build.Default, os.Getenv("GOFLAGS")
	local := golist.Command{Dir: s.dir, Env: []string{"GOTOOLCHAIN=local", "GOWORK=off"}}
	if env, err := local.ReadEnv(context.Background()); err == nil { // or else each load says what is wrong
		s.build.GOOS, s.build.GOARCH, s.build.CgoEnabled, s.goFlags = env.GOOS, env.GOARCH, env.Cgo == "1", env.GOFLAGS
	}
	if s.build.BuildTags = tags; len(tags) == 0 {
		s.build.BuildTags = tagsIn(s.goFlags)
	}
}

// Tags splits a list of build tags. Without one it returns those of GOFLAGS, as the go command would use.
func Tags(list string) []string {
	if list == "" {
		return tagsIn(os.Getenv("GOFLAGS"))
	}
	return splitTags(list)
}

// tagsIn returns the tags of the last -tags among the flags.
func tagsIn(goFlags string) (tags []string) {
	for flag := range strings.FieldsSeq(goFlags) {
		if list, ok := strings.CutPrefix(strings.TrimLeft(strings.Trim(flag, `'"`), "-"), "tags="); ok {
			tags = splitTags(list)
		}
	}
	return tags
}

func splitTags(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
}

// leftOut says why a Go file is no part of the build, or returns "".
// It takes a file that cannot be read for part of it, so that the go command says what is wrong with it.
func (s *Set) leftOut(dir, name string) string {
	if match, err := s.build.MatchFile(dir, name); !match && err == nil {
		return "this platform or -tags leaves it out"
	}
	if !s.build.CgoEnabled && importsC(filepath.Join(dir, name)) {
		return "it needs cgo, which is off; set CGO_ENABLED=1"
	}
	return ""
}

func importsC(file string) bool {
	syntax, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
	if err != nil {
		return false
	}
	for _, spec := range syntax.Imports {
		if spec.Path.Value == `"C"` {
			return true
		}
	}
	return false
}

// unchecked is leftOut for this run, which may leave out tests too.
func (s *Set) unchecked(dir, name string) string {
	if !s.tests && source.IsTest(name) {
		return "-test=false leaves it out"
	}
	return s.leftOut(dir, name)
}

func (s *Set) hasPackage(dir string) bool {
	return slices.ContainsFunc(goFiles(dir), func(name string) bool { return s.leftOut(dir, name) == "" })
}

func goFiles(dir string) []string {
	var names []string
	entries, _ := os.ReadDir(dir) // the go command reports a folder that cannot be read
	for _, entry := range entries {
		if !entry.IsDir() && filepath.Ext(entry.Name()) == ".go" {
			names = append(names, entry.Name())
		}
	}
	return names
}
