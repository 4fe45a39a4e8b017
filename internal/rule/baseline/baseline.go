// Package baseline records the findings that a project already has, so that only new ones fail.
//
// A baseline must outlive edits to the code and upgrades of the linter, and each can change any part of a finding: an edit
// its line, a rename its function and origin, an upgrade its rule, its origin and the stop on the error's path at which it
// is reported. So an entry is not looked up by its key alone. It stands for as many faults as its count, each with a hash of
// its code, and findings are paired with those faults in rounds, the surest evidence first. A fault is paired once, so one
// more finding in a function is left over, and shows.
package baseline

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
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
	// Hints are hashes of the findings' code, one for each.
	Hints []string `json:"hints,omitempty"`
	// Path holds a hash of each line that their errors pass. Baselines of the first release have none.
	Path []string `json:"path,omitempty"`

	// codes, if not nil, are those that the findings' messages name. See Earlier.
	codes map[catalog.Code]bool
}

// Of returns the baseline that accepts exactly these findings.
func Of(findings []report.Finding) Baseline {
	baseline, sources := Baseline{}, newSources(nil)
	for _, finding := range findings {
		seen := sources.look(finding)
		entry := baseline[seen.key]
		entry.Key, entry.Count, entry.Hints = seen.key, entry.Count+1, append(entry.Hints, seen.hint)
		for _, stop := range seen.path() {
			entry.Path = append(entry.Path, stop.firstLine().hint())
		}
		slices.Sort(entry.Path)
		entry.Path = slices.Compact(entry.Path)
		baseline[entry.Key] = entry
	}
	return baseline
}

// Earlier is Of for the findings that this build of the linter made of an earlier revision.
// No upgrade lies between, so a finding is new if it has another rule or names another status code.
func Earlier(findings []report.Finding) Baseline {
	baseline := Of(findings)
	for _, finding := range findings {
		entry := baseline[finding.Key()]
		if entry.codes == nil {
			entry.codes = map[catalog.Code]bool{}
		}
		for _, code := range codesIn(finding.Message) {
			entry.codes[code] = true
		}
		baseline[entry.Key] = entry
	}
	return baseline
}

func codesIn(message string) []catalog.Code {
	return slices.DeleteFunc(catalog.All(), func(code catalog.Code) bool {
		return !mentions(message, code.String()) && !mentions(message, code.Wire())
	})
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
