package report

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"unicode"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Directive is a comment that silences findings.
type Directive struct {
	At source.Span
	// Nolint marks golangci-lint's form, which silences every rule.
	Nolint bool
	// Names are analyzers, rules or "all".
	Names  []string
	Reason string
	// First and Last are the lines that it covers.
	First, Last int
}

// ParseDirective reads one comment, with its slashes. It leaves the positions for the caller.
func ParseDirective(comment string) (Directive, bool) {
	text, ok := strings.CutPrefix(comment, "//")
	if !ok {
		return Directive{}, false
	}
	// After a tab, it is an example in a doc comment.
	text, _, _ = strings.Cut(strings.TrimLeft(text, " "), "\n")
	if rest, ok := strings.CutPrefix(text, "nolint"); ok {
		return Directive{Nolint: true}, nolintCoversUs(rest)
	}
	rest, ok := strings.CutPrefix(text, "grpcstatuslint:ignore")
	if !ok || rest != "" && !unicode.IsSpace(rune(rest[0])) {
		return Directive{}, false
	}
	var directive Directive
	words := strings.Fields(rest)
	for more := true; more && len(words) > 0; words = words[1:] {
		more = strings.HasSuffix(words[0], ",")
		directive.Names = append(directive.Names, strings.FieldsFunc(words[0], func(r rune) bool { return r == ',' || r == ':' })...)
	}
	directive.Reason = strings.TrimLeft(strings.Join(words, " "), "/-: ")
	return directive, true
}

// nolintCoversUs reads what follows "nolint" as golangci-lint does.
func nolintCoversUs(rest string) bool {
	list, ok := strings.CutPrefix(rest, ":")
	if !ok {
		return rest == "" || rest[0] == ' '
	}
	list, _, _ = strings.Cut(list, "//")
	return strings.HasPrefix(list, "all") || slices.ContainsFunc(strings.Split(list, ","), func(name string) bool {
		name = strings.ToLower(strings.TrimSpace(name))
		return name == "grpcstatuslint" || name == "all"
	})
}

// Silences reports whether the directive covers a finding in its file.
func (d Directive) Silences(finding Finding) bool {
	line := finding.At.Start.Line
	return d.First <= line && line <= d.Last && (d.Nolint || slices.ContainsFunc(d.Names, func(name string) bool {
		return Covers(name, finding.Rule)
	}))
}

// Covers reports whether name, an analyzer, a rule or "all", stands for the rule.
func Covers(name, rule string) bool {
	return name == settings.All || name == rule || strings.HasPrefix(rule, name+"/")
}

func directives(fset *token.FileSet, file *ast.File) []Directive {
	var found []Directive
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if directive, ok := ParseDirective(comment.Text); ok {
				directive.At = source.Of(fset, comment)
				directive.First, directive.Last = scope(fset, file, source.Of(fset, group), directive.Nolint)
				found = append(found, directive)
			}
		}
	}
	return found
}

// scope returns the lines that a directive in the comment group at that place covers.
// Above a node, nolint covers all of it, as in golangci-lint. Ours stops at the first line of a statement that holds a block.
func scope(fset *token.FileSet, file *ast.File, group source.Span, nolint bool) (first, last int) {
	first, last = group.Start.Line, group.End.Line
	below, trailing := last+1, false
	ast.Inspect(file, func(node ast.Node) bool {
		if _, comment := node.(*ast.CommentGroup); comment || node == nil {
			return false
		}
		at := source.Of(fset, node)
		above := at.Start.Line == below && (!nolint || at.Start.Column == group.Start.Column)
		beside := at.Start.Line == group.Start.Line || at.End.Line == group.Start.Line
		trailing = trailing || beside
		switch {
		case nolint && above, above && !trailing && coveredWhole(node):
			last = max(last, at.End.Line)
		case nolint:
		case above && !trailing, beside && opensBlock(fset, node, group.Start.Line):
			last = max(last, below)
		case beside && isSimple(node):
			first, last = min(first, at.Start.Line), max(last, at.End.Line)
		}
		return at.Start.Line <= below && group.Start.Line <= at.End.Line
	})
	return first, last
}

func opensBlock(fset *token.FileSet, node ast.Node, line int) bool {
	switch node.(type) {
	case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
		return source.At(fset, node.Pos()).Line == line && source.At(fset, node.End()).Line > line
	}
	return false
}

func coveredWhole(node ast.Node) bool {
	switch node.(type) {
	case *ast.File, ast.Decl, ast.Spec:
		return true
	}
	return isSimple(node)
}

// isSimple reports whether node is one statement, value or table entry, however many lines it takes, with no block in it.
func isSimple(node ast.Node) bool {
	switch node.(type) {
	case *ast.ReturnStmt, *ast.AssignStmt, *ast.ExprStmt, *ast.ValueSpec, *ast.KeyValueExpr, *ast.CallExpr:
		for inner := range ast.Preorder(node) {
			if _, ok := inner.(*ast.FuncLit); ok {
				return false
			}
		}
		return true
	}
	return false
}
