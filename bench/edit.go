package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// edit adds lines at the top of a file's first handler, and so moves all that is below.
type edit struct {
	name  string
	lines func(handler *ast.FuncDecl) string
}

func edits() []edit {
	return []edit{{"A print added", func(*ast.FuncDecl) string { return "println()" }}, addError()}
}

// addError makes the handler return one more error, in a way that needs no import.
func addError() edit {
	return edit{"An error added", func(handler *ast.FuncDecl) string {
		response := strings.Repeat("nil, ", handler.Type.Results.NumFields()-1)
		return "if failure := <-make(chan error); failure != nil {\nreturn " + response + "failure\n}"
	}}
}

func (e edit) apply(src []byte) ([]byte, error) {
	handlers := handlersIn(src)
	if len(handlers) == 0 {
		return nil, errors.New("the file to edit has no handler")
	}
	return slices.Insert(src, int(handlers[0].Body.Lbrace), []byte("\n"+e.lines(handlers[0])+"\n")...), nil
}

func (e edit) save(name string) error {
	src, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	if src, err = e.apply(src); err != nil {
		return err
	}
	return os.WriteFile(name, src, 0o600)
}

func (b *bench) editedFile() (name string, err error) {
	if name = filepath.Join(b.dir, b.edit); b.edit == "" {
		if name, err = b.fileWithMostHandlers(); err != nil {
			return "", err
		}
	}
	_, _ = fmt.Fprintln(b.log, "editing", strings.TrimPrefix(name, b.dir+string(filepath.Separator)))
	return name, nil
}

func (b *bench) fileWithMostHandlers() (string, error) {
	const format = `-f={{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`
	list := exec.CommandContext(b.ctx, "go", append([]string{"list", "-e", format}, b.patterns...)...)
	list.Dir, list.Stderr = b.dir, b.log
	names, err := list.Output()
	if err != nil {
		return "", fmt.Errorf("go list: %w", err)
	}
	best, most := "", 0
	for name := range strings.Lines(string(names)) {
		name = strings.TrimSpace(name)
		src, _ := os.ReadFile(name) // a file that cannot be read has no handler
		if count := len(handlersIn(src)); count > most {
			best, most = name, count
		}
	}
	if best == "" {
		return "", errors.New("found no handler to edit; leave out the groups edit and lsp")
	}
	return best, nil
}

// handlerShape matches the signatures of unary and server-streaming handlers, but not of clients.
var handlerShape = regexp.MustCompile(`^func\((\w+ )?context\.Context, (\w+ )?\*\S*Request\S*\) \((\w+ )?\*\S+, (\w+ )?error\)$` +
	`|^func\((\w+ )?\*\S*Request, (\w+ )?\S+Server\S*\) (error|\(\w+ error\))$`)

// handlersIn returns those of a file's text. Their positions are offsets plus 1.
func handlersIn(src []byte) (handlers []*ast.FuncDecl) {
	file, err := parser.ParseFile(token.NewFileSet(), "", src, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil || ast.IsGenerated(file) {
		return nil
	}
	for _, decl := range file.Decls {
		method, ok := decl.(*ast.FuncDecl)
		if ok && method.Recv != nil && method.Body != nil && method.Name.IsExported() && handlerShape.MatchString(types.ExprString(method.Type)) {
			handlers = append(handlers, method)
		}
	}
	return handlers
}
