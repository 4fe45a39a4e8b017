package unknownuse

import (
	"slices"
	"strconv"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// explicit judges a status that is built with Unknown.
func (p policy) explicit(status rule.Status) []report.Finding {
	guard := status.Guard
	sortsOwn := slices.ContainsFunc(guard.Tests, func(t cause.Test) bool { return (t.Key != "" || t.OfCode) && rpc.PackageOf(t.Key) != "context" })
	switch {
	case status.IsMapped() && len(guard.Tests) > 0 && !sortsOwn && status.Entry == nil: // it only does what status.Convert and FromContextError do
		return nil
	case status.IsSilent() && status.How == solve.Made && guard.Form == cause.Unguarded && status.Entry == nil: // a helper's answer to no error at all
		return nil
	case slices.Contains(guard.Tests, cause.Test{Code: catalog.Unknown, OfCode: true, Holds: true}):
		return nil
	case status.How == solve.Chosen && mapsHTTP(status.Site.Func), status.Choice != nil && mapsHTTP(status.Choice.Site.Func):
		return nil
	case status.IsMapped() && len(guard.Tests) > 0 && !p.IsOwn(status.Mapper.Site.Func.Package): // its fallback is not the user's to change
		return p.belowCatchAll(status)
	case status.IsMapped() && len(guard.Tests) > 0:
		missed := p.belowCatchAll(status)
		status.Span, status.In = status.Mapper.Site.Span(), status.Mapper.Site.Func
		if status.Choice != nil {
			status.Span = status.Choice.Written().Span()
		}
		return append(missed, fallback(status))
	case status.How == solve.Chosen && guard.Form == cause.Unguarded,
		status.Entry == nil && (isMapper(status.In) && !guard.Recognises() || isLastChoice(status)):
		return []report.Finding{fallback(status)}
	case len(status.From()) > 0 && !slices.ContainsFunc(status.Siblings(), func(from *cause.Failure) bool { return !from.IsOfStream() }):
		return []report.Finding{status.Finding(ruleExplicit, status.In.Name+" turns the error of its own stream into Unknown"+rule.OnlyRecorded+"; "+status.PassOn())}
	case len(status.From()) > 0 && !slices.ContainsFunc(status.Siblings(), func(from *cause.Failure) bool { return !from.IsDefensive() }):
		return nil
	case !p.IsOwn(status.Site.Func.Package) && len(status.From()) > 0 && !slices.ContainsFunc(status.Siblings(), func(from *cause.Failure) bool { return !from.Value.Is(value.Remote) }):
		return nil // a library's last resort for a code that its own service is not meant to send
	case !status.Cause.Callers() && len(p.Missed(status)) > 0:
		return p.belowCatchAll(status)
	}
	finding := status.Finding(ruleExplicit, status.Answers(status.Cause.String())+", which tells clients nothing; "+remedy(status.Cause, status.Failure))
	finding.Severity, finding.Fix = severity(status.Cause), status.BetterCode()
	return []report.Finding{finding}
}

func fallback(status rule.Status) report.Finding {
	if status.Choice != nil && isLastChoice(status) {
		status.Span, status.In = status.Choice.Written().Span(), status.Choice.Site.Func
	}
	return status.Finding(ruleMapperFallback, status.In.Name+" falls back to Unknown for every error that it does not list, which tells clients nothing; use Internal")
}

// belowCatchAll reports the causes that are answered like any other failure. Internal in place of Unknown would not mend those.
func (p policy) belowCatchAll(status rule.Status) []report.Finding {
	reasons := p.Missed(status)
	if len(reasons) == 0 {
		return nil
	}
	_, rest := p.Reasons(status.Answered, status.Entry)
	if status.IsMapped() {
		rest = nil // they are the mapper's
	}
	first := reasons[0]
	finding := status.Finding(ruleExplicit, status.Answers(first.Cause.String()+" from "+rule.Source(first.Failure, status.At.Call))+
		", which tells clients nothing; "+p.advice(reasons, rest), first.Failure)
	finding.Severity = report.Error
	return []report.Finding{finding}
}

// mapsHTTP reports whether a function picks a code by an HTTP status. Unknown is grpc's own answer to one that it does not list.
func mapsHTTP(fn *ir.Func) bool {
	for site := range fn.Sites {
		if site.Instr().Op == ir.Compare && site.Arg(0).Instr().Sort == ir.Number {
			if number, err := strconv.Atoi(site.Arg(1).Instr().Name); err == nil && number >= 400 && number < 600 {
				return true
			}
		}
	}
	return false
}

// isMapper reports whether a function is given an error, a status or a code, and no call's context.
func isMapper(fn *ir.Func) bool {
	takes := func(is func(ir.Sort) bool) bool {
		return slices.ContainsFunc(fn.Instrs[:fn.Params], func(param ir.Instr) bool { return is(param.Sort) })
	}
	return takes(func(sort ir.Sort) bool { return sort >= ir.Code && sort <= ir.Fault }) && !takes(func(sort ir.Sort) bool { return sort == ir.Context })
}

// isLastChoice reports whether a status has the code that a function picks when none of its cases holds.
func isLastChoice(status rule.Status) bool {
	choice := status.Origin
	if status.Choice != nil {
		choice = status.Choice
	}
	tests := choice.Site.Tests()
	return choice.How == solve.Chosen && len(tests) > 0 && !slices.ContainsFunc(tests, func(test ir.Test) bool { return test.Holds })
}
