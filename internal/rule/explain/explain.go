// Package explain is the reference: what the explain command prints, and the pages of docs/rules.
package explain

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

// width is where prose is wrapped.
const width = 80

// Write explains a rule, an analyzer or a code. An empty topic lists the rules.
// An unknown topic writes nothing, and the error names the nearest known one.
func Write(w io.Writer, definitions []rule.Definition, topic string) error {
	text, err := lookUp(definitions, strings.TrimSpace(topic))
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, text)
	return err
}

func lookUp(definitions []rule.Definition, topic string) (string, error) {
	if topic == "" {
		return list(definitions), nil
	}
	if code, ok := catalog.Parse(topic); ok {
		return codeText(code), nil
	}
	if number, err := strconv.Atoi(topic); err == nil {
		return "", unknownNumber(number)
	}
	var known []string
	for _, definition := range definitions {
		if strings.EqualFold(topic, definition.Name) {
			return analyzerText(definition), nil
		}
		known = append(known, definition.Name)
		for _, rule := range definition.Rules {
			if strings.EqualFold(topic, rule.ID) {
				return ruleText(definition, rule), nil
			}
			known = append(known, rule.ID)
		}
	}
	for _, code := range catalog.All() {
		known = append(known, code.String(), code.Wire())
	}
	return "", fmt.Errorf("no rule, analyzer or code is named %q%s", topic, suggest.Hint(topic, known))
}

func unknownNumber(number int) error {
	if codes := catalog.FromHTTP(number); codes != nil {
		return fmt.Errorf("codes run from 0 to 16, and %d is an HTTP status; did you mean %q?", number, codes[0])
	}
	return fmt.Errorf("no code has the number %d: codes run from 0 to 16", number)
}

func list(definitions []rule.Definition) string {
	var text strings.Builder
	for _, definition := range definitions {
		fmt.Fprintf(&text, "%s: %s\n", definition.Name, definition.Summary)
		columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		for _, rule := range definition.Rules {
			_, _ = fmt.Fprintf(columns, "  %s\t%s\t%s\n", rule.ID, standing(definition, rule), headline(rule))
		}
		_ = columns.Flush() // a strings.Builder cannot fail
		text.WriteString("\n")
	}
	return text.String() + "For more: grpcstatuslint explain RULE, ANALYZER or CODE (NotFound, NOT_FOUND or 5)\n"
}

func analyzerText(definition rule.Definition) string {
	parts := []string{definition.Name + ": " + definition.Summary + "\n"}
	for _, rule := range definition.Rules {
		parts = append(parts, ruleText(definition, rule))
	}
	return strings.Join(parts, "\n")
}

func ruleText(definition rule.Definition, rule report.Rule) string {
	return plain(rule.ID+" ("+standing(definition, rule)+")", sections(definition, rule))
}

// section is one titled part of an explanation, the same on the terminal and in docs/rules.
type section struct {
	title, body string
	code        bool
}

func sections(definition rule.Definition, rule report.Rule) []section {
	all := []section{
		{title: "What", body: rule.What},
		{title: "Why", body: rule.Why},
		{title: "Bad", body: strings.TrimSpace(rule.Bad), code: true},
		{title: "Good", body: strings.TrimSpace(rule.Good), code: true},
		{title: "Limits", body: rule.Limits},
		{title: "Settings", body: strings.TrimSpace(rule.Settings + " " + switching(definition, rule))},
	}
	if rule.Fix != "" {
		all = append(all, section{title: "Fix", body: rule.Fix})
	}
	return all
}

// switching says how to turn the rule the other way.
func switching(definition rule.Definition, rule report.Rule) string {
	switch {
	case rule.OptIn:
		return "Off unless named: `-enable=" + rule.ID + "`."
	case definition.OptIn:
		return "Off by default: `-enable=" + definition.Name + "` turns it on."
	}
	return "On by default: `-disable=" + rule.ID + "` turns it off."
}

func standing(definition rule.Definition, rule report.Rule) string {
	if definition.OptIn || rule.OptIn {
		return string(rule.Severity) + ", opt-in"
	}
	return string(rule.Severity)
}

// headline is the first sentence of what the rule reports.
func headline(rule report.Rule) string {
	first, _, _ := strings.Cut(strings.Join(strings.Fields(rule.What), " "), ". ")
	return strings.TrimSuffix(first, ".")
}

func plain(title string, parts []section) string {
	var text strings.Builder
	text.WriteString(title + "\n")
	for _, part := range parts {
		text.WriteString("\n" + part.title + "\n")
		for line := range strings.SplitSeq(part.body, "\n") {
			if part.code {
				text.WriteString(strings.TrimRight("    "+strings.ReplaceAll(line, "\t", "    "), " ") + "\n")
			} else {
				text.WriteString(wrap(line))
			}
		}
	}
	return text.String()
}

func wrap(paragraph string) string {
	var text strings.Builder
	line := " "
	for word := range strings.FieldsSeq(paragraph) {
		if line != " " && len(line)+1+len(word) > width {
			text.WriteString(line + "\n")
			line = " "
		}
		line += " " + word
	}
	return text.String() + strings.TrimRight(line, " ") + "\n"
}
