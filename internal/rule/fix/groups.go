package fix

import (
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// importKind is what formatters such as goimports and gci group imports by.
type importKind int

const (
	standard importKind = iota
	thirdParty
	own
)

// placement is where third-party imports stand beside the project's own.
type placement int

const (
	thirdPartyFirst placement = iota
	ownFirst
	together
	placements
)

// grouping is a project's way to group imports.
type grouping struct {
	dir string
	// project is the start of the project's own import paths.
	project string
}

// groupingIn takes the other modules of a repository such as github.com/dexidp/dex for the project's own too.
func groupingIn(dir string) grouping {
	text, _ := os.ReadFile(textfile.Above(dir, "go.mod")) // without one, nothing is the project's own
	elements := strings.Split(modfile.ModulePath(text), "/")
	return grouping{dir, strings.Join(elements[:min(len(elements), 3)], "/")}
}

func (g grouping) kindOf(path string) importKind {
	switch {
	case strings.HasPrefix(path+"/", g.project+"/"):
		return own
	case rpc.IsStandard(path):
		return standard
	}
	return thirdParty
}

// insert puts the line, in order, into the group that holds its closest relative, or into a group of its own.
func (g grouping) insert(lines []importLine, next importLine) []importLine {
	kind := g.kindOf(next.path)
	if relative := g.closest(lines, next.path, kind); relative >= 0 {
		return insertBeside(lines, relative, next)
	}
	if kind == standard {
		return append([]importLine{next, {}}, lines...)
	}
	otherKind := own
	if kind == own {
		otherKind = thirdParty
	}
	if other := g.closest(lines, next.path, otherKind); other >= 0 {
		start, end := groupAround(lines, other)
		habit := g.habit()
		switch {
		case habit == together || g.closest(lines[start:end], "", standard) >= 0:
			return insertBeside(lines, other, next)
		case (habit == ownFirst) == (kind == own):
			start, _ = groupAround(lines, g.closest(lines, "", otherKind))
			return slices.Insert(lines, start, next, importLine{})
		}
	}
	return append(lines, importLine{}, next)
}

// closest returns the first of the imports of a kind whose path starts most like this one, or -1.
func (g grouping) closest(lines []importLine, path string, kind importKind) int {
	closest, most := -1, -1
	for i, line := range lines {
		if shared := sharedPrefix(line.path, path); line.path != "" && g.kindOf(line.path) == kind && shared > most {
			closest, most = i, shared
		}
	}
	return closest
}

// habit returns the placement that most files of the folder have.
func (g grouping) habit() placement {
	var votes [placements]int
	entries, _ := os.ReadDir(g.dir) // the file to fix is there
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".go" {
			continue
		}
		if found, ok := g.placementIn(filepath.Join(g.dir, entry.Name())); ok {
			votes[found]++
		}
	}
	return placement(slices.Index(votes[:], slices.Max(votes[:])))
}

// placementIn reports false for a file that does not have both kinds of import.
func (g grouping) placementIn(name string) (placement, bool) {
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, name, nil, parser.ImportsOnly)
	if err != nil {
		return 0, false
	}
	for i := 1; i < len(syntax.Imports); i++ {
		above, below := syntax.Imports[i-1], syntax.Imports[i]
		first, second := g.kindOf(importOf(above).path), g.kindOf(importOf(below).path)
		switch {
		case first == second || first == standard || second == standard:
		case fset.Position(above.Pos()).Line+1 == fset.Position(below.Pos()).Line:
			return together, true
		case first == own:
			return ownFirst, true
		default:
			return thirdPartyFirst, true
		}
	}
	return 0, false
}

// groupAround returns the range of lines, between blank ones, that holds the i-th.
func groupAround(lines []importLine, i int) (start, end int) {
	start, end = i, i
	for start > 0 && lines[start-1].text != "" {
		start--
	}
	for end < len(lines) && lines[end].text != "" {
		end++
	}
	return start, end
}

func insertBeside(lines []importLine, relative int, next importLine) []importLine {
	start, end := groupAround(lines, relative)
	at := start
	for i := start; i < end; i++ {
		if lines[i].path != "" && lines[i].path <= next.path {
			at = i + 1
		}
	}
	return slices.Insert(lines, at, next)
}

func sharedPrefix(a, b string) int {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}
