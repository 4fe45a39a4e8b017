// Package contract presents the errors that each RPC can send, and compares them with a saved contract.
//
// The analysis gives a contract for each handler, with the conditions of each code as places and messages. This package
// words each condition for the author of a client, and joins the handlers of a method into one RPC.
//
// To compare two revisions it must know a condition again without its place. So each has an identity: its message, or
// else its sentinel's text, or else its guard. An identity that turns up under another code is a breaking change. Where
// the words changed too, the number of conditions under each code still shows the move.
package contract

import (
	"fmt"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/contractfile"
)

// Snapshot is the contracts of one run. Its JSON form has an entry for each handler.
type Snapshot struct {
	Version int      `json:"version"`
	Methods []Method `json:"methods"`
	Changes []Change `json:"changes,omitempty"`

	RPCs []RPC `json:"-"`
	// dir is what file names are relative to.
	dir string
}

// Method is one handler of an RPC.
type Method struct {
	Method   string   `json:"method"`
	Handler  string   `json:"handler"`
	Package  string   `json:"package"`
	File     string   `json:"file"`
	Line     int      `json:"line"`
	Followed bool     `json:"followed"`
	Complete bool     `json:"complete"`
	PassesOn []string `json:"passesOn"`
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
	When      []string      `json:"when"`
	From      []output.Step `json:"from"`
}

// Take returns the snapshot of the contracts, with file names relative to dir.
func Take(dir string, contracts []lint.Contract) Snapshot {
	snapshot := Snapshot{Version: contractfile.SnapshotVersion, Methods: []Method{}, RPCs: Join(Plain(contracts)), dir: dir}
	for _, c := range contracts {
		method := Method{
			Method: c.Method, Handler: c.Handler, Package: c.Package, File: output.Relative(dir, c.At.File), Line: c.At.Line,
			Followed: c.Followed(), Complete: c.Complete(), PassesOn: append([]string{}, c.PassesOn...), Reason: c.Reason(),
			Exits: c.Exits, Resolved: c.Resolved, Codes: []Code{},
		}
		for _, sent := range c.Codes {
			code := sent.Code
			method.Codes = append(method.Codes, Code{
				Code: code.Wire(), HTTP: code.HTTP(), Retryable: code.Retry() == catalog.RetryAlways, Retry: code.Retry(),
				When: wordsOf(situations(c.Handler, sent)), From: append([]output.Step{}, madeAt(dir, sent.Conditions)...),
			})
		}
		snapshot.Methods = append(snapshot.Methods, method)
	}
	return snapshot
}

// Plain returns the contracts without their packages.
func Plain(contracts []lint.Contract) []api.Contract {
	plain := make([]api.Contract, len(contracts))
	for i, contract := range contracts {
		plain[i] = contract.Contract
	}
	return plain
}

// madeAt returns the places where the conditions' errors are made, in order and once each.
func madeAt(dir string, conditions []api.Condition) []output.Step {
	var steps []report.Step
	for _, condition := range conditions {
		if condition.At.Valid() {
			steps = append(steps, report.Step{At: condition.At, Note: condition.Function})
		}
	}
	slices.SortStableFunc(steps, func(a, b report.Step) int { return a.At.Compare(b.At) })
	return output.Steps(dir, slices.CompactFunc(steps, func(a, b report.Step) bool { return a.At == b.At }))
}

// Summary says how much of the service is understood.
func (s Snapshot) Summary() string {
	var exits, resolved int
	for _, method := range s.Methods {
		exits, resolved = exits+method.Exits, resolved+method.Resolved
	}
	complete := len(where(s.RPCs, RPC.Complete))
	text := fmt.Sprintf("%s, %d complete", output.Count(len(s.RPCs), "method"), complete)
	if followed := len(where(s.RPCs, RPC.Followed)); followed > complete {
		text += fmt.Sprintf(", %d more followed", followed-complete)
	}
	if exits > 0 {
		text += fmt.Sprintf("; %d of %s resolved (%d%%)", resolved, output.Count(exits, "exit"), 100*resolved/exits)
	}
	return text
}
