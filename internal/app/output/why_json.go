package output

import (
	"io"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/why"
)

type jsonAnswer struct {
	Version  int           `json:"version"`
	Errors   []jsonError   `json:"errors"`
	Findings []jsonVerdict `json:"findings,omitempty"`
}

type jsonError struct {
	Method       string        `json:"method,omitempty"`
	Function     string        `json:"function"`
	Error        string        `json:"error"`
	Source       Step          `json:"source"`
	OtherSources []Step        `json:"otherSources,omitempty"`
	Path         []Step        `json:"path"`
	Interceptors []Step        `json:"interceptors,omitempty"`
	Wire         string        `json:"wire,omitempty"`
	Codes        []string      `json:"codes"`
	Gaps         []jsonGap     `json:"gaps,omitempty"`
	Cause        string        `json:"cause,omitempty"`
	Evidence     string        `json:"evidence,omitempty"`
	Reported     bool          `json:"reported"`
	Reason       string        `json:"reason,omitempty"`
	Findings     []jsonVerdict `json:"findings,omitempty"`
}

type jsonVerdict struct {
	Rule     string `json:"rule"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Column   int    `json:"column"`
	Message  string `json:"message"`
	Reported bool   `json:"reported"`
	Reason   string `json:"reason,omitempty"`
}

// WhyJSON writes an answer for a script.
func WhyJSON(w io.Writer, dir string, answer why.Answer) error {
	document := jsonAnswer{Version: 1, Errors: []jsonError{}, Findings: verdictsJSON(dir, answer.Findings)}
	for _, subject := range answer.Subjects {
		for _, e := range subject.Errors {
			path := Steps(dir, e.Path)
			entry := jsonError{
				Method: subject.Method, Function: subject.Func, Error: e.What, Source: path[0], OtherSources: Steps(dir, e.Others), Path: path,
				Interceptors: Steps(dir, e.Interceptors), Wire: e.Wire, Codes: []string{}, Gaps: gapsJSON(dir, slices.Concat(e.Gaps, subject.Gaps)),
				Cause: e.Cause, Evidence: e.Evidence, Reported: e.Reported(), Findings: verdictsJSON(dir, e.Findings),
			}
			for _, code := range e.Codes {
				entry.Codes = append(entry.Codes, code.Wire())
			}
			if at := slices.IndexFunc(e.Findings, func(f why.Finding) bool { return !f.Off }); at < 0 {
				entry.Reason = e.Silence
			} else if !entry.Reported {
				entry.Reason = e.Findings[at].Silenced
			}
			document.Errors = append(document.Errors, entry)
		}
	}
	return Encode(w, document)
}

func gapsJSON(dir string, gaps []api.Gap) (list []jsonGap) {
	for _, gap := range gaps {
		list = append(list, gapJSON(dir, gap, 0))
	}
	return list
}

func verdictsJSON(dir string, findings []why.Finding) (list []jsonVerdict) {
	for _, f := range findings {
		list = append(list, jsonVerdict{f.Rule, portable(dir, f.At.Start), f.At.Start.Line, f.At.Start.Column, f.Message, f.Silenced == "", f.Silenced})
	}
	return list
}
