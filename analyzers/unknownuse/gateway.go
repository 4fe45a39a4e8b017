package unknownuse

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// inProcess reports a service that grpc-gateway calls directly, and so without the interceptor that gives its errors their codes.
// One that only gets Internal is left out, since the gateway answers that and Unknown alike.
func inProcess(program *rule.Program, with *settings.Effective) (findings []report.Finding) {
	for _, entry := range program.Entries {
		for i, server := range entry.Servers {
			if !server.InProcess {
				continue
			}
			direct := &solve.Entry{Func: entry.Func, Served: entry.Served, Servers: entry.Servers[i : i+1]}
			for _, failure := range entry.Failures {
				served := program.Gate(entry, failure.Value, failure.Usual, with.Translators)
				if served.Refused != "" || served.Form != solve.Coded || served.By == "" || served.Code.HTTP() == catalog.Unknown.HTTP() {
					continue
				}
				bare, origins := program.Gate(direct, failure.Value, failure.Usual[i:i+1], nil), program.Proven(program.Evidence(failure))
				isReported := slices.ContainsFunc(findings, func(f report.Finding) bool { return f.At == server.At.Span() })
				if bare.Refused != "" || bare.Form != solve.Uncoded || len(origins) == 0 || isReported {
					continue
				}
				findings = append(findings, report.Finding{
					Rule: ruleInProcess, At: server.At.Span(), Origin: entry.Service, Trace: rule.Trace(origins[0], origins[0].From(), failure.Exit.Span()),
					Message: server.At.Func.Name + " has the gateway call " + entry.Service + " in process, without " + rpc.Short(served.By) + ", so an error of " + entry.Func.Name +
						" from " + rule.Source(origins[0], nil) + " is Unknown over HTTP and " + served.Code.String() + " over gRPC; register the gateway on a connection, or map errors in the handlers",
				})
			}
		}
	}
	return findings
}
