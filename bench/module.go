package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// copyModule keeps the files' times: the go command does not index a folder that has only just changed.
func copyModule(from, to string) error {
	return fs.WalkDir(os.DirFS(from), ".", func(name string, entry fs.DirEntry, err error) error {
		source, target := filepath.Join(from, name), filepath.Join(to, name)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", from, err)
		case entry.IsDir() && entry.Name() == ".git":
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(target, 0o750)
		case entry.Type() == fs.ModeSymlink:
			link, err := os.Readlink(source)
			return errors.Join(err, os.Symlink(link, target))
		case !entry.Type().IsRegular():
			return nil
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		data, err := os.ReadFile(source)
		return errors.Join(err, os.WriteFile(target, data, 0o600), os.Chtimes(target, info.ModTime(), info.ModTime()))
	})
}

// addedLine goes at the top of a handler, and so moves all that is below.
const addedLine = "\nprintln();"

// editor returns a function that adds a line to a file's first handler.
func (b *bench) editor() (func() error, error) {
	name, err := b.editedFile()
	return func() error {
		src, body, err := firstHandler(name)
		if err != nil {
			return err
		}
		return os.WriteFile(name, slices.Insert(src, body, []byte(addedLine)...), 0o600)
	}, err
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

// firstHandler returns a file's text, and the offset at which the body of its first handler starts.
func firstHandler(name string) (src []byte, body int, err error) {
	src, bodies, err := handlersIn(name)
	if err != nil {
		return nil, 0, err
	}
	if len(bodies) == 0 {
		return nil, 0, fmt.Errorf("%s has no handler", name)
	}
	return src, bodies[0], nil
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
		if _, bodies, err := handlersIn(name); err == nil && len(bodies) > most {
			best, most = name, len(bodies)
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

// handlersIn returns a file's text, and the offset at which the body of each of its handlers starts.
func handlersIn(name string) (src []byte, bodies []int, err error) {
	if src, err = os.ReadFile(name); err != nil {
		return nil, nil, err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, src, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil || ast.IsGenerated(file) {
		return nil, nil, err
	}
	for _, decl := range file.Decls {
		method, ok := decl.(*ast.FuncDecl)
		if ok && method.Recv != nil && method.Body != nil && method.Name.IsExported() && handlerShape.MatchString(types.ExprString(method.Type)) {
			bodies = append(bodies, int(method.Body.Lbrace-file.FileStart)+1)
		}
	}
	return src, bodies, nil
}
