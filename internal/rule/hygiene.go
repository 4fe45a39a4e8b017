package rule

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

const (
	ruleNoReason    = "ignore/no-reason"
	ruleUnknownRule = "ignore/unknown-rule"
	ruleUnused      = "ignore/unused"
)

// WithHygiene adds the rules about ignore comments, which need the whole module, to the analyzers.
func WithHygiene(definitions []Definition) []Definition {
	return append(slices.Clone(definitions), hygiene())
}

func hygiene() Definition {
	const (
		limits  = "It needs the whole module, so -link=false and the exported analyzers do not report it."
		example = "//grpcstatuslint:ignore %s\nvar errLegacy = status.Error(codes.%s, \"legacy\")"
	)
	good := fmt.Sprintf(example, "unknownuse old clients match on Unknown", "Unknown")
	return Definition{
		Name:    "ignore",
		Summary: "report ignore comments that are unexplained, misspelt or no longer needed",
		Rules: []report.Rule{{
			ID: ruleNoReason, Severity: report.Warning, Limits: limits,
			What: "An ignore comment gives no reason.",
			Why:  "The next reader cannot tell a decision from an oversight.",
			Bad:  fmt.Sprintf(example, "unknownuse", "Unknown"), Good: good,
		}, {
			ID: ruleUnknownRule, Severity: report.Warning, Limits: limits,
			What: "An ignore comment names no analyzer or rule that exists.",
			Why:  "It silences nothing, though it looks as if it did.",
			Bad:  fmt.Sprintf(example, "unknown old clients match on Unknown", "Unknown"), Good: good,
		}, {
			ID: ruleUnused, Severity: report.Warning,
			Limits: limits + " A comment is in use if it silences a finding of any driver, or names a rule that is off.",
			What:   "An ignore comment no longer silences anything.",
			Why:    "It would hide the next fault that is written there.",
			Bad:    fmt.Sprintf(example, "unknownuse old clients match on Unknown", "Internal"), Good: good,
		}},
	}
}

// Hygiene judges the ignore comments of a file. Raw are its findings under any driver, before anything silences them;
// unless they are complete, no comment is called unused.
func Hygiene(definitions []Definition, file report.File, raw []report.Finding, complete bool, with *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, directive := range file.Directives {
		if directive.Nolint {
			continue
		}
		listed := strings.Join(directive.Names, ",")
		add := func(rule, message string) {
			findings = append(findings, report.Finding{Rule: rule, At: directive.At, Message: message, Origin: listed})
		}
		known := append(Names(definitions), settings.All)
		unknown := slices.IndexFunc(directive.Names, func(name string) bool { return !slices.Contains(known, name) })
		switch {
		case len(directive.Names) == 0:
			add(ruleUnknownRule, "this ignore comment names no rule; write //grpcstatuslint:ignore RULE REASON")
		case unknown >= 0:
			name := directive.Names[unknown]
			add(ruleUnknownRule, fmt.Sprintf("this ignore comment names %q, which is no analyzer or rule%s", name, suggest.Hint(name, known)))
		case complete && !slices.ContainsFunc(raw, directive.Silences) && wasChecked(definitions, directive.Names, with):
			add(ruleUnused, "this ignore comment no longer silences any finding of "+listed+"; remove it")
		case directive.Reason == "":
			add(ruleNoReason, "this ignore comment gives no reason; say after "+listed+" why the finding is acceptable")
		}
	}
	return hygiene().enabled(findings, with)
}

// wasChecked reports whether this run looked for all that the names stand for in the project's usual run.
func wasChecked(definitions []Definition, names []string, with *settings.Effective) bool {
	for _, name := range names {
		checked := false
		for _, definition := range definitions {
			for _, rule := range definition.Rules {
				if !report.Covers(name, rule.ID) {
					continue
				}
				on := with.Enabled(rule.ID, definition.OptIn, rule.OptIn)
				if !on && with.Project().Enabled(rule.ID, definition.OptIn, rule.OptIn) {
					return false
				}
				checked = checked || on
			}
		}
		if !checked {
			return false
		}
	}
	return true
}

// IsOff reports whether the rule exists and is turned off.
func IsOff(definitions []Definition, id string, with *settings.Effective) bool {
	for _, definition := range WithHygiene(definitions) {
		for _, rule := range definition.Rules {
			if rule.ID == id {
				return !with.Enabled(id, definition.OptIn, rule.OptIn)
			}
		}
	}
	return false
}
