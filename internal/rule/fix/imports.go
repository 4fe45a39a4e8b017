package fix

import (
	"bytes"
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// arrangeImports works out the imports that the accepted fixes need and orphan.
// It reports false if the result would not parse, or might leave a dot import unused.
func (f *file) arrangeImports() bool {
	fixed, err := parseGo(f.name, apply(f.text, f.edits))
	if err != nil {
		return false
	}
	before, after := f.syntax.uses(), fixed.uses()
	added := slices.DeleteFunc(slices.Clone(f.syntax.added), func(i imported) bool { return after[i.name] == nil })
	var removed []*ast.ImportSpec
	for name, offsets := range before {
		if after[name] != nil {
			continue
		}
		if spec := f.syntax.importNamed(name); spec != nil {
			removed = append(removed, spec)
			f.markMoving(func(e edit) bool {
				return slices.ContainsFunc(offsets, func(at int) bool { return e.start <= at && at < e.end })
			})
		} else if f.syntax.importNamed(".") != nil && !f.syntax.neighbours()[name] {
			return false
		}
	}
	for _, needed := range added {
		f.markMoving(func(e edit) bool { return strings.Contains(e.text, needed.name+".") })
	}
	if len(added)+len(removed) > 0 {
		f.imports = []edit{f.rewriteImports(added, removed)}
	}
	return len(f.imports) == 0 || !slices.ContainsFunc(f.edits, f.imports[0].collides)
}

func (f *file) markMoving(moves func(edit) bool) {
	for i := range f.fixes {
		f.fixes[i].movesImports = f.fixes[i].movesImports || slices.ContainsFunc(f.fixes[i].edits, moves)
	}
}

func (g *goFile) importNamed(name string) *ast.ImportSpec {
	for _, spec := range g.Imports {
		if importOf(spec).name == name {
			return spec
		}
	}
	return nil
}

// importLine is a line of an import block. A blank line or a comment has no path.
type importLine struct{ text, path string }

// rewriteImports returns one edit for all the declarations, because drivers merge equal edits and nothing else.
func (f *file) rewriteImports(added []imported, removed []*ast.ImportSpec) edit {
	offset := f.syntax.lines.Offset
	var edits []edit
	for _, decl := range f.syntax.Decls {
		decl, ok := decl.(*ast.GenDecl)
		if !ok || decl.Tok != token.IMPORT {
			break
		}
		lines := f.importLines(decl, removed)
		loses := slices.ContainsFunc(removed, func(spec *ast.ImportSpec) bool { return slices.Contains(decl.Specs, ast.Spec(spec)) })
		isCgo := slices.ContainsFunc(lines, func(line importLine) bool { return line.path == "C" })
		if isCgo || !loses && len(added) == 0 {
			continue
		}
		edits = append(edits, edit{offset(decl.Pos()), offset(decl.End()), f.importBlock(lines, added)})
		added = nil
	}
	if len(added) > 0 {
		end := offset(f.syntax.Name.End())
		end += max(bytes.IndexAny(f.text[end:], "\r\n"), 0)
		edits = union(edits, []edit{{end, end, "\n\n" + f.importBlock(nil, added)}})
	}
	for i := range edits {
		edits[i].text = f.withLineEndings(edits[i].text)
	}
	start, end := edits[0].start, edits[len(edits)-1].end
	return edit{start, end, string(apply(f.text[:end], edits)[start:])}
}

// importLines returns what stands between a declaration's parentheses, but for the removed imports.
func (f *file) importLines(decl *ast.GenDecl, removed []*ast.ImportSpec) []importLine {
	offset := f.syntax.lines.Offset
	done := offset(decl.Pos()) + len("import")
	if decl.Lparen.IsValid() {
		done = offset(decl.Lparen) + 1
	}
	var lines []importLine
	keepUpTo := func(end int) {
		between := strings.Split(string(withoutCR(f.text[done:end])), "\n")
		for i, text := range between {
			if strings.Trim(text, " \t;") != "" || 0 < i && i < len(between)-1 {
				lines = append(lines, importLine{text: text})
			}
		}
	}
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ImportSpec)
		keepUpTo(offset(spec.Pos()))
		if done = offset(spec.End()); spec.Comment != nil && decl.Rparen.IsValid() {
			done = offset(spec.Comment.End())
		}
		if !slices.Contains(removed, spec) {
			lines = append(lines, importLine{"\t" + string(f.text[offset(spec.Pos()):done]), importOf(spec).path})
		}
	}
	if decl.Rparen.IsValid() {
		keepUpTo(offset(decl.Rparen))
	}
	return lines
}

func (f *file) importBlock(lines []importLine, added []imported) string {
	groups := groupingIn(filepath.Dir(f.name))
	for _, next := range added {
		text := strconv.Quote(next.path)
		if next.name != usualName(next.path) {
			text = next.name + " " + text
		}
		lines = groups.insert(lines, importLine{"\t" + text, next.path})
	}
	var texts []string
	for _, line := range lines {
		texts = append(texts, line.text)
	}
	block := strings.Trim(strings.Join(slices.Compact(texts), "\n"), "\n")
	if block == "" {
		return ""
	}
	return "import (\n" + block + "\n)"
}
