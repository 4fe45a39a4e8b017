package lostcode

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// overwritten covers a status that is answered with another.
func overwritten(program *rule.Program, status rule.Status) []report.Finding {
	answersEndedContext := (status.Code == catalog.Canceled || status.Code == catalog.DeadlineExceeded) && solve.HasEnded(status.At.Site) // it only mentions an earlier failure
	if examined(status.Failure) || !status.Code.Defined() || answersEndedContext {
		return nil
	}
	name, code, from := status.In.Name, status.Code.String(), status.At.Call
	lost := slices.DeleteFunc(lostAmong(program, status.Answered), func(f *cause.Failure) bool {
		had, known := codeOf(f)
		return known && had == status.Code
	})
	var finding report.Finding
	switch {
	case len(lost) == 0:
		return nil
	case slices.ContainsFunc(lost, isHandlers):
		finding = status.Finding(ruleOverwritten, name+" replaces every status that a handler returns with "+code+", so "+rule.Effect(status.Code)+"; pass a status on as it is", lost...)
		finding.Origin = code
	case status.Code == catalog.Unknown && status.IsMapped():
		effect := ", so clients lose its code"
		if lost.ofStream() {
			effect = rule.OnlyRecorded
		}
		finding = status.Finding(ruleMapper, name+" passes "+lost.describe(from)+" to "+rpc.Short(status.Callee(from))+", which turns it into Unknown"+effect+"; let the mapper pass a status through", lost.named()...)
	case lost.ofStream():
		if !status.Code.OnlyFromApplications() || status.Code == catalog.DataLoss || !losses(status.Siblings()).all((*cause.Failure).IsOfStream) {
			return nil
		}
		finding = status.Finding(ruleOverwritten, name+" replaces "+lost.describe(from)+" with "+code+rule.OnlyRecorded+"; "+status.PassOn(), lost...)
	default:
		// Replacing a failure of no known code is a choice, and so is explaining one that was only the server's.
		if lost = slices.DeleteFunc(lost, func(f *cause.Failure) bool { return !concernsCaller(f, status) }); len(lost) == 0 {
			return nil
		}
		finding = status.Finding(ruleOverwritten, name+" replaces "+lost.describe(from)+" with "+code+", so "+rule.Effect(status.Code)+"; return the error as it is, or test its code first", lost...)
	}
	if lost.ofStream() {
		finding.Severity = report.Warning
	}
	return []report.Finding{finding}
}

// concernsCaller reports whether a code says something about the call, which its client could act on.
func concernsCaller(lost *cause.Failure, by rule.Status) bool {
	code, known := codeOf(lost)
	switch {
	case !known:
		return false
	case code == catalog.NotFound && (by.Code == catalog.PermissionDenied || by.Code == catalog.Unauthenticated): // it hides which entities exist
		return false
	case code == catalog.NotFound && lost.QuotesRequest(): // its message names what the request does
		return true
	case lost.IsDefensive() && isBehindInterface(lost, by.At.Call), isGuess(lost), lost.IsUnlikely():
		return false
	}
	reads, unguarded := lost.Inputs(), lost.Guard.Form == cause.Unguarded
	named := reads.Has(cause.Request|cause.ByRequest|cause.Metadata) && !reads.Has(cause.Untraced)
	switch code {
	case catalog.Internal, catalog.DataLoss, catalog.Canceled: // a caller that has cancelled reads no answer
		return false
	case catalog.InvalidArgument, catalog.OutOfRange:
		if lost.IsCheckedByField() {
			return false
		}
		readsRequest := named && !reads.Has(cause.Stored) || reads.Has(cause.Request) && !reads.Has(cause.Stored|cause.ByRequest)
		return lost.Why("").Kind == cause.BadRequest || readsRequest || unguarded && by.Guard.Args.Any()
	case catalog.NotFound, catalog.AlreadyExists:
		return named && !lost.IsFoundBefore() && !lost.FollowsWrite() || unguarded
	case catalog.FailedPrecondition:
		return named || unguarded
	case catalog.Unauthenticated, catalog.PermissionDenied:
		if code == catalog.PermissionDenied && by.Code == catalog.NotFound { // it hides that the entity exists
			return false
		}
		return named || lost.Guard.Form != cause.Answer || reads.Has(cause.Call|cause.Identity)
	default:
		return true
	}
}

// isGuess reports whether a mapper has the code for an error that the failed call is not known to return:
// it lists sql.ErrNoRows for every query, whether or not that can happen.
func isGuess(f *cause.Failure) bool {
	return f.InMapper && !slices.ContainsFunc(f.From(), func(from *cause.Failure) bool { return from.How != solve.Failed && from.How != solve.Gap })
}

// isBehindInterface reports whether a call of an interface's method lies between a call and a failure.
func isBehindInterface(f *cause.Failure, from *solve.Call) bool {
	for call := f.At.Call; call != nil && call != from; call = call.Caller {
		if call.Site.Valid() && call.Site.Instr().Op == ir.Invoke {
			return true
		}
	}
	return false
}

// disguised covers a sentinel that would have got its code, had it not been flattened before the test for it.
func disguised(program *rule.Program, status rule.Status) []report.Finding {
	if status.Code != catalog.Internal || !status.Guard.Sorts() {
		return nil
	}
	missed := func(key string) bool { return slices.Contains(status.Guard.Tests, cause.Test{Key: key}) }
	for _, text := range program.Proven(status.From()) {
		if !text.Value.Is(value.Plain) {
			continue
		}
		for _, sentinel := range program.Proven(text.Quoted()) {
			if why := sentinel.Why(status.Serves()); why.Callers() && slices.ContainsFunc(sentinel.Sentinels(), missed) {
				return []report.Finding{status.Finding(ruleFlattened, text.Function()+" keeps only the text of "+rpc.Short(sentinel.Sentinels()[0])+" ("+text.Site.Span().Start.Short()+
					"), so the test for it fails and clients see Internal; wrap it there with %w", text)}
			}
		}
	}
	return nil
}
