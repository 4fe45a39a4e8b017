package gojson

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/serviceconfig"
)

var embedPattern = regexp.MustCompile("\"(?:[^\"\\\\]|\\\\.)*\"|`[^`]*`|\\S+")

// embeddedFile is a file that a go:embed directive names. As a node, it is at its directive.
type embeddedFile struct {
	*ast.Comment
	dir, name string // name is relative to dir, with slashes
	variable  string
}

// findEmbeds returns the files of each embedding variable. Of an embed.FS, it keeps the JSON files only.
func (f *finder) findEmbeds(files []*ast.File, info *types.Info) {
	for _, file := range files {
		if !slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"embed"` }) {
			continue
		}
		dir, after := filepath.Dir(source.At(f.fset, file.Package).File), file.Package
		for _, decl := range file.Decls {
			if group, ok := decl.(*ast.GenDecl); ok {
				for _, spec := range group.Specs {
					if value, ok := spec.(*ast.ValueSpec); ok && len(value.Values) == 0 {
						f.embedInto(info.Defs[value.Names[0]], dir, commentsBetween(file, after, spec.Pos()))
					}
					after = spec.End()
				}
			}
			after = decl.End()
		}
	}
}

func commentsBetween(file *ast.File, from, to token.Pos) []*ast.Comment {
	var comments []*ast.Comment
	for _, group := range file.Comments {
		if from <= group.Pos() && group.End() <= to {
			comments = append(comments, group.List...)
		}
	}
	return comments
}

func (f *finder) embedInto(variable types.Object, dir string, comments []*ast.Comment) {
	for _, comment := range comments {
		patterns, ok := strings.CutPrefix(comment.Text, "//go:embed")
		if !ok || variable == nil {
			continue
		}
		for _, name := range matches(os.DirFS(dir), patterns) {
			if govalue.IsText(variable.Type()) || strings.EqualFold(path.Ext(name), ".json") {
				file := &embeddedFile{comment, dir, name, variable.Name()}
				f.embeds[variable], f.files = append(f.embeds[variable], file), append(f.files, file)
			}
		}
	}
}

// matches lists the files of a directive. The go command has checked its patterns, and reports those that fail.
func matches(dir fs.FS, patterns string) []string {
	var names []string
	for _, pattern := range embedPattern.FindAllString(patterns, -1) {
		if unquoted, err := strconv.Unquote(pattern); err == nil {
			pattern = unquoted
		}
		pattern, all := strings.CutPrefix(pattern, "all:")
		roots, _ := fs.Glob(dir, pattern)
		for _, root := range roots {
			_ = fs.WalkDir(dir, root, func(name string, entry fs.DirEntry, err error) error {
				if err != nil {
					return err
				}
				hidden := !all && name != root && strings.IndexAny(entry.Name(), "._") == 0
				if hidden && entry.IsDir() {
					return fs.SkipDir
				}
				if !hidden && entry.Type().IsRegular() {
					names = append(names, name)
				}
				return nil
			})
		}
	}
	return names
}

// embedded reads a file, up to one byte past the limit. Pass.ReadFile refuses embedded files under most drivers.
func (e *evaluator) embedded(file *embeddedFile, at ast.Node) text {
	name := filepath.Join(file.dir, filepath.FromSlash(file.name))
	opened, err := os.Open(name)
	if err != nil {
		return hole(at)
	}
	defer func() { _ = opened.Close() }()
	content, err := io.ReadAll(io.LimitReader(opened, serviceconfig.MaxSize+1))
	if err != nil {
		return hole(at)
	}
	e.used, e.size = append(e.used, file), e.size+len(content)
	return fileText(name, content, file.Comment)
}

// readEmbedded evaluates a call of embed.FS.ReadFile.
func (e *evaluator) readEmbedded(v govalue.Value, call *ast.CallExpr) text {
	method, ok := call.Fun.(*ast.SelectorExpr)
	if name := e.index.Constant(v.With(call.Args[0])); ok && name != nil && name.Kind() == constant.String {
		for _, file := range e.embeds[e.index.Object(method.X)] {
			if file.name == constant.StringVal(name) {
				return e.embedded(file, call)
			}
		}
	}
	return hole(call)
}
