// Package contract presents the codes that each RPC can send, and compares them with a saved snapshot.
package contract

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

const version = 1

// Snapshot is the JSON form of the contracts, which the other formats are made from.
type Snapshot struct {
	Version int      `json:"version"`
	Methods []Method `json:"methods"`
	Changes []Change `json:"changes,omitempty"`
}

// Method is one handler of an RPC.
type Method struct {
	Method   string `json:"method"`
	Handler  string `json:"handler"`
	Package  string `json:"package"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Complete bool   `json:"complete"`
	// Reason says why the codes may not be all.
	Reason   string `json:"reason,omitempty"`
	Exits    int    `json:"exits"`
	Resolved int    `json:"resolved"`
	Codes    []Code `json:"codes"`
}

// Code is one code that a method can send.
type Code struct {
	Code string `json:"code"`
	HTTP int    `json:"http"`
	// Retryable is true when a client may repeat the call as it is; Retry gives the finer advice.
	Retryable bool          `json:"retryable"`
	Retry     catalog.Retry `json:"retry"`
	From      []output.Step `json:"from"`
}

// Take returns the snapshot of the contracts, with file names relative to dir.
func Take(dir string, contracts []lint.Contract) Snapshot {
	snapshot := Snapshot{Version: version, Methods: []Method{}}
	for _, c := range contracts {
		method := Method{
			Method: c.Method, Handler: c.Handler, Package: c.Package, File: output.Relative(dir, c.At.File), Line: c.At.Line,
			Complete: c.Complete(), Reason: c.Reason(), Exits: c.Exits, Resolved: c.Resolved, Codes: []Code{},
		}
		for _, sent := range c.Codes {
			code := sent.Code
			method.Codes = append(method.Codes, Code{
				Code: code.Wire(), HTTP: code.HTTP(), Retryable: code.Retry() == catalog.RetryAlways, Retry: code.Retry(),
				From: append([]output.Step{}, output.Steps(dir, madeAt(sent.Conditions))...),
			})
		}
		snapshot.Methods = append(snapshot.Methods, method)
	}
	return snapshot
}

// madeAt returns the places where the conditions' errors are made, in order and once each.
func madeAt(conditions []api.Condition) []report.Step {
	var steps []report.Step
	for _, condition := range conditions {
		if condition.At.Valid() {
			steps = append(steps, report.Step{At: condition.At, Note: condition.Function})
		}
	}
	slices.SortStableFunc(steps, func(a, b report.Step) int { return a.At.Compare(b.At) })
	return slices.CompactFunc(steps, func(a, b report.Step) bool { return a.At == b.At })
}

// Read reads a snapshot file.
func Read(name string) (Snapshot, error) {
	data, err := textfile.Read(name, textfile.MaxJSON)
	if err != nil {
		return Snapshot{}, fmt.Errorf("snapshot %w", err)
	}
	snapshot, err := Parse(data)
	if err != nil {
		return Snapshot{}, fmt.Errorf("snapshot %s cannot be used: %w", name, err)
	}
	return snapshot, nil
}

var undefinedCode = regexp.MustCompile(`^CODE\(\d+\)$`)

// Parse reads the text of a snapshot, whose codes may be in any spelling.
func Parse(data []byte) (Snapshot, error) {
	snapshot, err := textfile.DecodeVersioned[Snapshot](data, version)
	if err != nil {
		return Snapshot{}, err
	}
	if snapshot.Methods == nil {
		return Snapshot{}, errors.New(`it has no "methods"; save one with codes -format=json`)
	}
	for i, method := range snapshot.Methods {
		if method.Method == "" {
			return Snapshot{}, fmt.Errorf("method %d has no name", i+1)
		}
		for j, sent := range method.Codes {
			if code, ok := catalog.Parse(sent.Code); ok {
				method.Codes[j].Code = code.Wire()
			} else if !undefinedCode.MatchString(sent.Code) {
				return Snapshot{}, fmt.Errorf("%s lists %.100q, which is no code", method.Method, sent.Code)
			}
		}
	}
	return snapshot, nil
}

// Summary says how much of the service is understood.
func (s Snapshot) Summary() string {
	var complete, exits, resolved int
	for _, method := range s.Methods {
		exits, resolved = exits+method.Exits, resolved+method.Resolved
		if method.Complete {
			complete++
		}
	}
	if exits == 0 {
		return fmt.Sprintf("%s, %d complete", output.Count(len(s.Methods), "method"), complete)
	}
	return fmt.Sprintf("%s, %d complete; %d of %s resolved (%d%%)",
		output.Count(len(s.Methods), "method"), complete, resolved, output.Count(exits, "exit"), 100*resolved/exits)
}
