package lostcode

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Analyzer is lostcode on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes lostcode to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "lostcode",
		Summary: "report specific statuses that are lost on the way out",
		Rules:   rules(),
		Flow:    judge,
		Rank:    3,
	}
}

func judge(program *rule.Program, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, exit := range program.Exits {
		for _, result := range exit.Results {
			findings = append(findings, onTheWay(program, exit, result)...)
		}
	}
	for _, status := range program.Statuses {
		if status.Entry != nil && status.By == "" && status.Guard.Form == cause.Answer {
			findings = slices.Concat(findings, overwritten(program, status), disguised(program, status))
		}
	}
	// The first finding at a place is kept, and one that misleads a client comes before a warning.
	slices.SortStableFunc(findings, func(a, b report.Finding) int { return weight(a) - weight(b) })
	return append(findings, tableEntries(program)...)
}

func weight(finding report.Finding) int {
	if finding.Severity == report.Warning {
		return 1
	}
	return 0
}

// losses are the errors with a code that another takes the place of.
type losses []*cause.Failure

// lostAmong picks the errors that are proven to happen and to have a code worth keeping.
func lostAmong(program *rule.Program, failures []*cause.Failure) losses {
	return slices.DeleteFunc(program.Proven(failures), func(f *cause.Failure) bool {
		code, known := codeOf(f)
		if f.Value.Is(value.Remote) && rpc.PassesStatusOn(rpc.PackageOf(f.Note)) { // a database's code is not meant for the client
			return true
		}
		return !f.Value.Is(value.Remote, value.Transport) && (!known || code == catalog.OK || code == catalog.Unknown)
	})
}

// codeOf returns the code of a status. A bare number is none.
func codeOf(f *cause.Failure) (catalog.Code, bool) {
	code, _, known := f.Status()
	return code, known && f.Value.Fails()
}

func (l losses) all(holds func(*cause.Failure) bool) bool {
	return len(l) > 0 && !slices.ContainsFunc(l, func(f *cause.Failure) bool { return !holds(f) })
}

// ofStream reports whether only the handler's own stream has failed, whose status grpc has sent already.
func (l losses) ofStream() bool {
	return l.all(func(f *cause.Failure) bool { return f.Value.Is(value.Transport) })
}

// named puts first the error that a message names: one with a known code, or else one that is not the stream's.
func (l losses) named() losses {
	rank := func(f *cause.Failure) int {
		return slices.Index([]value.Kind{value.Remote, value.Transport}, f.Value.Kind)
	}
	return slices.SortedStableFunc(slices.Values(cause.SurestFirst(l)), func(a, b *cause.Failure) int { return rank(a) - rank(b) })
}

// describe names the codes, and where the first is made as seen from a call.
func (l losses) describe(from *solve.Call) string {
	var codes []catalog.Code
	for _, f := range l {
		if code, known := codeOf(f); known {
			codes = append(codes, code)
		}
	}
	slices.Sort(codes)
	switch first := l.named()[0]; {
	case len(codes) > 0:
		return catalog.Join(slices.Compact(codes), "or") + " from " + rule.Source(first, from)
	case isHandlers(first):
		return "a handler's status"
	default:
		return "the status from " + rule.Source(first, from)
	}
}

// isHandlers reports whether an error stands for any status that the handler behind an interceptor returns.
func isHandlers(f *cause.Failure) bool {
	return f.Value.Is(value.Remote) && f.Value.Name == solve.NextNote
}

// examined reports whether the code looked at the error first, so that what it does is deliberate.
func examined(f *cause.Failure) bool {
	if len(f.Guard.Tests) > 0 && slices.ContainsFunc(f.Siblings(), isHandlers) {
		return true // an interceptor that maps some errors may serve handlers that return no status
	}
	return f.Guard.Recognises() || slices.ContainsFunc(f.Guard.Tests, func(t cause.Test) bool { return t.OfCode })
}
