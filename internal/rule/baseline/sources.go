package baseline

import (
	"crypto/sha256"
	"encoding/hex"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/declared"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// sources reads the code as it is now: each file and folder once, and only when asked.
type sources struct {
	unsaved textfile.Unsaved
	files   map[string]*file
	modules map[string]module // by any folder in them
	names   map[string]declared.Names
}

func newSources(unsaved textfile.Unsaved) *sources {
	return &sources{unsaved, map[string]*file{}, map[string]module{}, map[string]declared.Names{}}
}

// module is the zero value outside any.
type module struct{ dir, path string }

func (s *sources) moduleOf(dir string) module {
	found, ok := s.modules[dir]
	if !ok {
		if goMod := textfile.Above(dir, "go.mod"); goMod != "" {
			text, _ := os.ReadFile(goMod) // without one there is no path
			found = module{filepath.Dir(goMod), modfile.ModulePath(text)}
		}
		s.modules[dir] = found
	}
	return found
}

// folder returns that of a package, or "" if the import path is not the module's.
func (m module) folder(importPath string) string {
	rest, ok := strings.CutPrefix(importPath+"/", m.path+"/")
	if !ok || m.path == "" {
		return ""
	}
	return filepath.Join(m.dir, filepath.FromSlash(rest))
}

func (s *sources) declaredIn(dir string) declared.Names {
	if s.names[dir] == nil {
		s.names[dir] = declared.In(dir, s.unsaved)
	}
	return s.names[dir]
}

// file is a source file. One that is gone has no lines, and one that is not Go has no declarations.
type file struct {
	name   string
	lines  []string
	module module
	// pkg is the import path as findings give it, with _test for a test file.
	pkg string

	fset      *token.FileSet
	parsed    *ast.File
	described report.File
}

func (s *sources) file(name string) *file {
	if s.files[name] == nil {
		text, _ := s.unsaved.ReadFile(name)
		in := s.moduleOf(filepath.Dir(name))
		f := &file{name: name, lines: strings.Split(string(text), "\n"), module: in}
		if f.pkg = in.path + filepath.ToSlash(strings.TrimPrefix(filepath.Dir(name), in.dir)); source.IsTest(name) {
			f.pkg += "_test"
		}
		s.files[name] = f
	}
	return s.files[name]
}

func (f *file) isGo() bool { return filepath.Ext(f.name) == ".go" }

func (f *file) syntax() *ast.File {
	if f.parsed == nil {
		f.fset, f.parsed = token.NewFileSet(), &ast.File{}
		if f.isGo() {
			// What parses still counts.
			f.parsed, _ = parser.ParseFile(f.fset, f.name, strings.Join(f.lines, "\n"), parser.ParseComments|parser.SkipObjectResolution)
			f.described.Declarations = report.Declarations(f.fset, f.parsed)
		}
	}
	return f.parsed
}

// excerpt is some whole lines of a file.
type excerpt struct {
	*file
	first, last int
}

func (f *file) between(from, to token.Pos) excerpt {
	return excerpt{f, f.fset.PositionFor(from, false).Line, f.fset.PositionFor(to, false).Line}
}

func (f *file) of(node ast.Node) excerpt { return f.between(node.Pos(), node.End()) }

func (e excerpt) firstLine() excerpt { return excerpt{e.file, e.first, e.first} }

func (e excerpt) overlaps(other excerpt) bool {
	return e.file == other.file && e.first <= other.last && other.first <= e.last
}

// function returns the name and the lines of the enclosing declaration.
func (e excerpt) function() (string, excerpt) {
	e.syntax()
	found := e.described.Enclosing(e.first)
	return found.Name, excerpt{e.file, found.First, found.Last}
}

// text puts the lines on one, without their comments.
func (e excerpt) text() string {
	var words []string
	for line := max(e.first, 1); line <= min(e.last, len(e.lines)); line++ {
		code, _, _ := strings.Cut(e.lines[line-1], " //")
		words = append(words, strings.FieldsFunc(code, func(r rune) bool { return r <= ' ' })...)
	}
	return strings.Join(words, " ")
}

func (e excerpt) hint() string { return hash(e.text()) }

// hash leaves out what a formatter changes. Baselines hold its results, so it must never change.
func hash(code string) string {
	sum := sha256.Sum256([]byte(strings.Join(strings.FieldsFunc(code, func(r rune) bool { return r <= ' ' || r == ',' }), "")))
	return hex.EncodeToString(sum[:3])
}
