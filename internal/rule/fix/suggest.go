package fix

import (
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Suggest returns the findings' fixes in the form that go vet and golangci-lint apply, for the pass's own Go files.
// The fixes of a file that add or remove imports all carry the same edits, so any choice among them compiles.
func Suggest(pass *analysis.Pass, findings []report.Finding) map[*report.Fix][]analysis.SuggestedFix {
	byName := map[string]*token.File{}
	for _, syntax := range pass.Files {
		lines := pass.Fset.File(syntax.Package)
		byName[lines.Name()] = lines
	}
	suggested := map[*report.Fix][]analysis.SuggestedFix{}
	for _, file := range plan(findings, nil) {
		lines := byName[file.name]
		if lines == nil || lines.Size() != len(file.text) {
			continue // JSON, or cgo's copy of the file
		}
		together := file.imports
		for _, resolved := range file.fixes {
			if resolved.movesImports {
				together = union(together, resolved.edits)
			}
		}
		for _, resolved := range file.fixes {
			edits := union(resolved.edits)
			if resolved.movesImports {
				edits = together
			}
			fix := analysis.SuggestedFix{Message: resolved.fix.Title}
			for _, next := range edits {
				fix.TextEdits = append(fix.TextEdits, analysis.TextEdit{Pos: lines.Pos(next.start), End: lines.Pos(next.end), NewText: []byte(next.text)})
			}
			suggested[resolved.fix] = []analysis.SuggestedFix{fix}
		}
	}
	return suggested
}
