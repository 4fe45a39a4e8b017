package lsp

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// subject is the name under the cursor, where that is a declared function's or a called method's.
type subject struct {
	fset     *token.FileSet
	file     *ast.File
	fileName string
	name     *ast.Ident
	// Either declaration or call is set.
	declaration *ast.FuncDecl
	call        *ast.SelectorExpr
}

func (s *server) hover(ctx context.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	name := fileName(params.TextDocument.URI)
	asked, _ := s.workspace.now()
	doc, open := asked.documents[name]
	if !open {
		return nil, nil
	}
	under := subjectAt(name, doc.text, doc.text.offset(params.Position))
	if under.name == nil || !under.name.IsExported() {
		return nil, nil
	}
	now, err := s.settled(ctx, name)
	p := now.project(doc.root)
	if err != nil || p == nil || p.contracts == nil {
		return nil, err
	}

	var contracts []lint.Contract
	if under.declaration != nil {
		contracts = slices.DeleteFunc(slices.Clone(p.contracts()), func(c lint.Contract) bool { return !under.handles(c) })
	} else {
		contracts = under.called(p.contracts(), newReader(now))
	}
	if len(contracts) == 0 {
		return nil, nil
	}
	var sections []string
	for _, contract := range contracts {
		sections = append(sections, describe(contract.Contract))
	}
	content := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: strings.Join(sections, "\n\n")}
	if s.editor.markdown {
		content.Kind = protocol.MarkupKindMarkdown
	}
	start := int(under.name.Pos() - under.file.FileStart)
	return &protocol.Hover{Contents: content, Range: new(doc.text.between(start, start+len(under.name.Name)))}, nil
}

// subjectAt makes what it can of a file that does not parse.
func subjectAt(name string, in *text, offset int) subject {
	found := subject{fset: token.NewFileSet(), fileName: name}
	found.file, _ = parser.ParseFile(found.fset, name, in.content, parser.SkipObjectResolution)
	at := found.file.FileStart + token.Pos(offset)
	isUnder := func(name *ast.Ident) bool { return name.Pos() <= at && at <= name.End() }
	for node := range ast.Preorder(found.file) {
		switch node := node.(type) {
		case *ast.FuncDecl:
			if isUnder(node.Name) {
				found.name, found.declaration = node.Name, node
			}
		case *ast.CallExpr:
			if method, ok := ast.Unparen(node.Fun).(*ast.SelectorExpr); ok && isUnder(method.Sel) {
				found.name, found.call = method.Sel, method
			}
		}
	}
	return found
}

// handles goes by names, which last while lines move.
func (s subject) handles(contract lint.Contract) bool {
	name := s.name.Name
	if receivers := s.declaration.Recv; receivers.NumFields() > 0 {
		receiver, _, _ := strings.Cut(strings.Trim(types.ExprString(receivers.List[0].Type), "(*)"), "[")
		name = receiver + "." + name
	}
	return filepath.Dir(contract.At.File) == filepath.Dir(s.fileName) && contract.Handler == contract.Package+"."+name
}

// maxConditions is how many ways to come by one code a hover shows.
const maxConditions = 3

// describe writes Markdown that also reads well as plain text.
func describe(contract api.Contract) string {
	lines := []string{fmt.Sprintf("%s, as %s handles it, can send:", literal(contract.Method), literal(path.Base(contract.Handler))), ""}
	for _, sent := range contract.Codes {
		var conditions []string
		for _, condition := range sent.Conditions {
			if text := describeCondition(condition); text != "" && !slices.Contains(conditions, text) {
				conditions = append(conditions, text)
			}
		}
		if more := len(conditions) - maxConditions; more > 1 {
			conditions = append(conditions[:maxConditions], fmt.Sprintf("and %d more", more))
		}
		lines = append(lines, strings.TrimSuffix(fmt.Sprintf("- %s: %s", literal(sent.Code.String()), strings.Join(conditions, "; ")), ": "))
	}
	switch {
	case !contract.Complete():
		lines = append(lines, "- perhaps others: "+literal(contract.Reason()))
	case len(contract.Codes) == 0:
		lines = append(lines, "- no error")
	}
	return strings.Join(lines, "\n")
}

func describeCondition(condition api.Condition) string {
	var parts []string
	switch {
	case condition.Message != "":
		parts = append(parts, literal(`"`+condition.Message+`"`))
	case condition.Sentinel != "":
		parts = append(parts, literal(path.Base(condition.Sentinel)))
	case condition.Guard != "":
		parts = append(parts, "for "+literal(condition.Guard))
	}
	if condition.At.Valid() {
		parts = append(parts, "at "+literal(condition.At.Short()))
	}
	return strings.Join(parts, " ")
}

// literal makes a code span, in which nothing that the user's source says is taken for a link or an image.
func literal(text string) string {
	return "`" + strings.ReplaceAll(report.Printable(text), "`", "'") + "`"
}
