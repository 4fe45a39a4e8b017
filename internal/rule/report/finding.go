// Package report is the one way to report: rules, findings, severities and what silences them.
package report

import (
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Severity says how much a finding matters.
type Severity string

// Error means that a client will act wrongly; Warning, that the finding is true but minor.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Rule describes one kind of finding. Its text is what `explain` prints and docs/rules is made from.
type Rule struct {
	ID       string   // "analyzer/rule"
	Severity Severity // unless the finding or the settings say otherwise
	OptIn    bool     // off even when its analyzer is on

	What, Why string
	Bad, Good string // top-level Go declarations
	Limits    string
	Settings  string
	Fix       string // what -fix does, if anything
}

// Finding is one report, as plain data.
type Finding struct {
	Rule     string // "analyzer/rule"
	Severity Severity
	At       source.Span
	Message  string // one line, without the rule

	// Package is the import path and Function the enclosing declaration, such as Server.Pay. The driver fills them in.
	Package, Function string
	// Origin names what is at fault without any line number, so that a baseline survives edits.
	Origin string
	// Root is the one change that would cure this finding along with others that carry the same text.
	Root string
	// Trace is the error's path from where it is made to where it leaves.
	Trace []Step
	Fix   *Fix
	// Flow marks the verdict of a flow policy, which the link step replaces with its own.
	Flow bool
	// Unchecked marks input past a limit. Unless it is silenced, the command takes it for a failure to analyse.
	Unchecked bool
}

// Analyzer returns the name of the analyzer that the finding's rule belongs to.
func (f Finding) Analyzer() string {
	name, _, _ := strings.Cut(f.Rule, "/")
	return name
}

// Step is one stop on an error's path.
type Step struct {
	At   source.Pos
	Note string
}

// Fix is the one certain correction of a finding.
type Fix struct {
	Title string
	Edits []Edit
}

// Edit replaces a span with text. The text refers to packages through Qualified,
// so that imports can be named, added and removed when the fix is applied.
type Edit struct {
	At   source.Span
	Text string
}

// QualifierMark brackets an import path in an edit's text. It cannot occur in Go source.
const QualifierMark = "\x00"

// Qualified stands for a package's exported name in an edit's text.
func Qualified(importPath, name string) string {
	return QualifierMark + importPath + QualifierMark + name
}
