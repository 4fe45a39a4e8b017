package errleak

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Analyzer is errleak on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes errleak to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "errleak",
		Summary: "report server internals in messages that clients receive",
		OptIn:   true,
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(program *rule.Program, _ *settings.Effective) []report.Finding {
	const remedy = "log it, and send a fixed message"
	var findings []report.Finding
	for _, status := range program.Statuses {
		// With every handler in view, a status that none of them returns goes to no client.
		unsent := status.Entry == nil && program.Whole && len(program.Entries) > 0
		if unsent || status.Returned || status.By != "" || !status.Value.Is(value.Status) {
			continue
		}
		status = program.WhereBuilt(status)
		if id, what := leak(program, status.Failure, status.At.Call); id != "" {
			findings = append(findings, status.Finding(id, status.In.Name+" puts "+what+" in a message that clients receive; "+remedy))
		}
	}
	for _, exit := range program.Exits {
		for _, result := range exit.Results {
			// connect v2 sends no text with a plain error.
			sendsText := result.Form == solve.Uncoded && exit.Entry.Family != rpc.ConnectV2 || result.How == solve.Converted && result.Form == solve.Coded
			if !sendsText || result.By != "" {
				continue
			}
			if id, what := leak(program, result.Failure, exit.Call); id != "" {
				findings = append(findings, exit.Finding(id, result, exit.Name()+" returns "+what+" to clients", remedy))
			}
		}
	}
	return findings
}

// leak says what a failure's text gives away, as seen from a call.
func leak(program *rule.Program, failure *cause.Failure, from *solve.Call) (id, what string) {
	texts := textsOf(program, failure)
	var says cause.Reads
	for _, text := range texts {
		if program.IsOwn(text.Site.Func.Package) { // a library that parses a secret says what is wrong with it
			says |= text.Says()
		}
	}
	switch internal := slices.IndexFunc(texts, isInternal); {
	case says.Has(cause.Stack):
		return ruleStack, "a stack trace"
	case says.Has(cause.Panic):
		return rulePanicValue, "a panic's value"
	case says.Has(cause.Secret):
		return ruleSecret, "a secret"
	case internal >= 0:
		return ruleInternalError, "the text of an error from " + rule.Source(texts[internal], from)
	}
	return "", ""
}

// textsOf returns a failure and all those whose text is in its own.
func textsOf(program *rule.Program, failure *cause.Failure) []*cause.Failure {
	texts := []*cause.Failure{failure}
	for i := 0; i < len(texts); i++ {
		var quoted []*cause.Failure
		if texts[i].How == solve.Converted {
			quoted = texts[i].From()
		} else if !texts[i].Value.Is(value.Object) || printsCause(program, texts[i].Value) {
			quoted = texts[i].Quoted()
		}
		for _, inner := range program.Proven(quoted) {
			if !slices.ContainsFunc(texts, func(have *cause.Failure) bool { return have.Site == inner.Site && have.Value == inner.Value }) {
				texts = append(texts, inner)
			}
		}
	}
	return texts
}

// printsCause runs the Error method of an error, since some types keep their cause for the log alone.
func printsCause(program *rule.Program, err *value.Value) bool {
	method := program.Method(err.Type, "Error")
	if method == nil || len(method.Through) > 0 {
		return false
	}
	body := program.Body(method.Func)
	return body != nil && slices.ContainsFunc(program.Apply(body, err), func(results []*value.Value) bool { return results[0].Is(value.Quote) })
}

// isInternal reports whether a failure is a database's or the system's, and not one that describes the request.
func isInternal(f *cause.Failure) bool {
	return f.How == solve.Failed && f.IsPlain() && rpc.IsInternals(rpc.PackageOf(f.Note)) && f.Why("").Kind != cause.BadRequest
}
