package report

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Filter is the one reporting path: it decides which of a package's findings the user sees.
type Filter struct {
	Files    []File
	Settings *settings.Effective
}

// Keep returns the findings that nothing silences, each with its Function filled in.
func (f Filter) Keep(findings []Finding) []Finding { return f.keep(findings, false) }

// Nolinted returns the findings that //nolint alone silences. golangci-lint must get them, or it calls the comment unused.
func (f Filter) Nolinted(findings []Finding) []Finding { return f.keep(findings, true) }

func (f Filter) keep(findings []Finding, nolinted bool) []Finding {
	var kept []Finding
	for _, finding := range findings {
		file := f.file(finding.At.Start.File)
		if file == nil || file.Skipped || f.Settings.Excludes(file.Name) {
			continue
		}
		declaration := file.Enclosing(finding.At.Start.Line)
		silenced := func(byNolint bool) bool {
			return slices.ContainsFunc(file.Directives, func(d Directive) bool { return d.Nolint == byNolint && d.Silences(finding) })
		}
		if !declaration.Double && !silenced(false) && silenced(true) == nolinted {
			finding.Function = declaration.Name
			kept = append(kept, finding)
		}
	}
	return kept
}

func (f Filter) file(name string) *File {
	for i := range f.Files {
		if f.Files[i].Name == name {
			return &f.Files[i]
		}
	}
	return nil
}

// Sort orders findings by place, and keeps the first of those that repeat one, as test variants do.
func Sort(findings []Finding) []Finding {
	compare := func(a, b Finding) int {
		order := cmp.Or(a.At.Start.Compare(b.At.Start), cmp.Compare(a.Rule, b.Rule))
		if a.Flow && b.Flow {
			return order // one place has one verdict, however a variant words it
		}
		return cmp.Or(order, cmp.Compare(a.Message, b.Message))
	}
	slices.SortStableFunc(findings, compare)
	return slices.CompactFunc(findings, func(a, b Finding) bool { return compare(a, b) == 0 })
}

// Text returns the line that every driver prints after the place.
func (f Finding) Text() string { return Printable(f.Message) + " (" + f.Rule + ")" }
