package contract

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Change is one difference from a saved contract.
type Change struct {
	Method string `json:"method"`
	Kind   string `json:"change"`
	Code   string `json:"code,omitempty"`
	// When is the condition concerned. Was is its former code if it changed, or its former words if it was reworded.
	When string `json:"when,omitempty"`
	Was  string `json:"was,omitempty"`
	// Reason says why a method is no longer followed, and PassesOn which downstream RPC's codes it gained or lost.
	Reason   string        `json:"reason,omitempty"`
	PassesOn string        `json:"passesOn,omitempty"`
	From     []output.Step `json:"from,omitempty"`
}

// The kinds of change.
const (
	added      = "added"   // a method
	removed    = "removed" // a method
	gained     = "gained"  // a code
	lost       = "lost"    // a code
	changed    = "changed" // a condition's code
	unfollowed = "unfollowed"

	reworded         = "reworded"
	conditionAdded   = "condition-added"
	conditionRemoved = "condition-removed"
)

// Breaks reports whether an existing client may be upset. A new method has no clients yet.
func (c Change) Breaks() bool {
	return slices.Contains([]string{removed, gained, lost, changed, unfollowed}, c.Kind)
}

func (c Change) String() string {
	var text string
	switch {
	case c.Kind == changed:
		text = quoted(c.When, "a condition") + " changed from " + c.Was + " to " + c.Code
	case c.Kind == unfollowed:
		text = "is no longer followed, which may hide a change: " + c.Reason
	case c.Kind == reworded && c.Was == "":
		text = "note: an unpublished message of " + c.Code + " is reworded"
	case c.Kind == reworded:
		text = "note: " + quoted(c.Was, "") + " of " + c.Code + " is now worded " + quoted(c.When, "")
	case c.Kind == conditionAdded:
		text = "note: " + c.Code + " has the new condition " + quoted(c.When, "")
	case c.Kind == conditionRemoved:
		text = "note: " + c.Code + " no longer has the condition " + quoted(c.When, "")
	case c.PassesOn != "":
		text = c.Kind + " the codes of " + c.PassesOn
	default:
		text = strings.TrimSpace(c.Kind + " " + c.Code)
	}
	if len(c.From) > 0 {
		text += cmp.Or(map[string]string{gained: ", from "}[c.Kind], ", at ") + strings.Join(places(c.From), "; ")
	}
	return c.Method + ": " + text
}

func quoted(text, otherwise string) string {
	if text == "" {
		return otherwise
	}
	return `"` + text + `"`
}

// WriteChanges prints the differences from the saved contract. As JSON they follow the contracts.
func (s Snapshot) WriteChanges(w io.Writer, format string) error {
	if format == "json" {
		return output.Encode(w, s)
	}
	var text strings.Builder
	for _, change := range s.Changes {
		if format == "markdown" {
			text.WriteString("- " + Escape(change.String()) + "\n")
		} else {
			text.WriteString(report.Printable(change.String()) + "\n")
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// maxPlaces is how many places of one change text and markdown show. JSON has them all.
const maxPlaces = 3

func places(steps []output.Step) []string {
	var texts []string
	for i, step := range steps {
		if i == maxPlaces && len(steps) > maxPlaces+1 {
			return append(texts, fmt.Sprintf("and %d more", len(steps)-i))
		}
		texts = append(texts, strings.TrimSpace(fmt.Sprintf("%s:%d %s", step.File, step.Line, step.Note)))
	}
	return texts
}
