// Package baseline records the findings that a project already has, so that only new ones fail.
package baseline

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

const version = 1

// Baseline holds an entry for each key.
type Baseline map[report.Key]Entry

// Entry stands for the findings that share a key.
type Entry struct {
	report.Key
	Count int `json:"count"`
	// Hints are hashes of the findings' code. They match nothing; when the count is passed, they tell which finding is the new one.
	Hints []string `json:"hints,omitempty"`
}

// Of returns the baseline that accepts exactly these findings.
func Of(findings []report.Finding) Baseline {
	baseline, lines := Baseline{}, textfile.Lines{}
	for _, finding := range findings {
		entry := baseline[finding.Key()]
		entry.Key, entry.Count, entry.Hints = finding.Key(), entry.Count+1, append(entry.Hints, hint(lines, finding))
		baseline[entry.Key] = entry
	}
	return baseline
}

// hint leaves out what a formatter changes.
func hint(lines textfile.Lines, finding report.Finding) string {
	var code strings.Builder
	for line := finding.At.Start.Line; line <= max(finding.At.Start.Line, finding.At.End.Line); line++ {
		text, _, _ := strings.Cut(lines.At(finding.At.Start.File, line), " //")
		code.WriteString(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r <= ' ' || r == ',' }), ""))
	}
	sum := sha256.Sum256([]byte(code.String()))
	return hex.EncodeToString(sum[:3])
}

// Read reads a baseline file.
func Read(name string) (Baseline, error) {
	data, err := textfile.Read(name, textfile.MaxJSON)
	if err != nil {
		return nil, fmt.Errorf("baseline %w", err)
	}
	baseline, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("baseline %s cannot be used: %w", name, err)
	}
	return baseline, nil
}

// Parse reads the text of a baseline. Of entries with one key, as a merge can leave, the larger counts.
func Parse(data []byte) (Baseline, error) {
	document, err := textfile.DecodeVersioned[struct {
		Entries []Entry `json:"entries"`
	}](data, version)
	if err != nil {
		return nil, err
	}
	if document.Entries == nil {
		return nil, errors.New(`it has no "entries"; -write-baseline makes one that has`)
	}
	baseline := Baseline{}
	for i, entry := range document.Entries {
		if entry.Rule == "" || entry.Count < 1 {
			return nil, fmt.Errorf("entry %d needs a rule, and a count of at least 1", i+1)
		}
		if entry.Count > baseline[entry.Key].Count {
			baseline[entry.Key] = entry
		}
	}
	return baseline, nil
}

// Format returns the text of the file: in order and an entry a line, so that it diffs and merges well.
func (b Baseline) Format() []byte {
	var text bytes.Buffer
	fmt.Fprintf(&text, "{\n  \"version\": %d,\n  \"entries\": [", version)
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	separator := "\n    "
	for _, entry := range b.entries() {
		entry.Hints = slices.Sorted(slices.Values(entry.Hints))
		text.WriteString(separator)
		_ = encoder.Encode(entry) // strings and numbers into a buffer
		text.Truncate(text.Len() - 1)
		separator = ",\n    "
	}
	text.WriteString("\n  ]\n}\n")
	return text.Bytes()
}

func (b Baseline) entries() []Entry {
	return slices.SortedFunc(maps.Values(b), func(x, y Entry) int { return x.Compare(y.Key) })
}

// Subtract returns the findings beyond the baseline, and the entries, with what is left of their counts, that no finding used up.
func (b Baseline) Subtract(findings []report.Finding) (fresh []report.Finding, unused []Entry) {
	left, lines := maps.Clone(b), textfile.Lines{}
	// The findings whose code is as it was go first, so that what is over is the one that was added.
	for _, finding := range findings {
		entry := left[finding.Key()]
		if i := slices.Index(entry.Hints, hint(lines, finding)); i >= 0 && entry.Count > 0 {
			left[entry.Key] = Entry{entry.Key, entry.Count - 1, slices.Concat(entry.Hints[:i], entry.Hints[i+1:])}
		} else {
			fresh = append(fresh, finding)
		}
	}
	fresh = slices.DeleteFunc(fresh, func(finding report.Finding) bool {
		entry := left[finding.Key()]
		if entry.Count > 0 {
			left[entry.Key] = Entry{Key: entry.Key, Count: entry.Count - 1}
		}
		return entry.Count > 0
	})
	return fresh, slices.DeleteFunc(left.entries(), func(entry Entry) bool { return entry.Count == 0 })
}
