package errdetails

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Analyzer is errdetails on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes errdetails to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "errdetails",
		Summary: "report statuses that lack the details a client needs",
		OptIn:   true,
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(program *rule.Program, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, fn := range program.Own {
		for site := range fn.Sites {
			if !fn.Test {
				findings = append(append(findings, dropped(site)...), malformed(site)...)
			}
		}
	}
	// A status has a detail if any path attaches it, since the others are for when that fails.
	attached := map[source.Span]rpc.Details{}
	for _, status := range program.Statuses {
		attached[program.WhereBuilt(status).Span] |= detailsOf(status.Origin)
	}
	for _, status := range program.Statuses {
		status = program.WhereBuilt(status)
		findings = append(findings, lacking(status, attached[status.Span])...)
	}
	for _, server := range program.Servers() {
		if server.Gap == "" && !server.InProcess && slices.Contains(program.Own, server.At.Func) && !program.Recovers(server) {
			findings = append(findings, report.Finding{
				Rule: ruleNoRecovery, At: server.At.Span(),
				Message: "the server has no interceptor that recovers from a panic, so one bad call drops the connection; install one that answers Internal",
			})
		}
	}
	return findings
}

func lacking(status rule.Status, details rpc.Details) []report.Finding {
	if !status.Value.Is(value.Status) || status.Returned || status.By != "" || status.IsMapped() || status.InMapper {
		return nil
	}
	var findings []report.Finding
	add := func(lacks bool, id, what string) {
		if lacks {
			findings = append(findings, status.Finding(id, status.In.Name+" sends "+status.Code.String()+" with "+what))
		}
	}
	add(status.IsSilent() && status.How == solve.Made, ruleEmptyMessage, "an empty message, so clients get no explanation; say what went wrong")
	add(status.Code == catalog.InvalidArgument && details&rpc.BadRequest == 0, ruleBadRequest, "no BadRequest detail, so clients can't tell which field to fix; attach one")
	add(status.Code == catalog.ResourceExhausted && details&rpc.RetryInfo == 0, ruleRetryInfo, "no RetryInfo detail, so clients don't know how long to wait; attach one")
	add(details&rpc.ErrorInfo == 0, ruleErrorInfo, "no ErrorInfo detail, so clients have no reason to branch on; attach one")
	return findings
}

// detailsOf returns the details that a status may be given. One whose type is not written at the call may be any.
func detailsOf(origin *solve.Origin) (details rpc.Details) {
	for _, declared := range origin.Declared() {
		details |= detailsOf(declared)
	}
	for _, call := range origin.Details {
		if !call.Site.Valid() || len(call.Site.Instr().Args) < 2 || len(call.Site.Arg(1).Elements()) == 0 {
			return rpc.AnyDetail
		}
		for _, detail := range call.Site.Arg(1).Elements() {
			if detail.Instr().Details == 0 {
				return rpc.AnyDetail
			}
			details |= detail.Instr().Details
		}
	}
	return details
}

// dropped covers a call that returns a copy of a status with details, which nothing reads.
func dropped(call ir.Site) []report.Finding {
	if call.Instr().Op != ir.Call || rpc.FuncOf(call.Instr().Name).Role != rpc.AddsDetails || !call.Result(0).IsDropped() {
		return nil
	}
	name := rpc.LastName(call.Instr().Name)
	return []report.Finding{{
		Rule: ruleDroppedDetails, At: call.Span(), Origin: name,
		Message: call.Func.Name + " drops the copy that " + name + " returns, so clients get no details; use the result",
	}}
}
