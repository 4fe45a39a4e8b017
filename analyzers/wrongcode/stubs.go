package wrongcode

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// panickingStubs covers the handlers that an editor has written out, and that nobody has filled in:
//
//	func (s *server) Refund(context.Context, *pb.RefundRequest) (*pb.Refund, error) { panic("implement me") }
func panickingStubs(program *rule.Program) (findings []report.Finding) {
	for _, entry := range program.Entries {
		fn := entry.Func
		if len(fn.Serves) == 0 || len(entry.Servers) == 0 || fn.Generated || len(fn.Blocks) != 1 {
			continue
		}
		last := fn.Last(0)
		if last.Instr().Op == ir.Panic && last.Arg(0).Plain().Instr().Op == ir.Const && !slices.ContainsFunc(fn.Instrs, func(instr ir.Instr) bool { return instr.Calls() }) {
			findings = append(findings, report.Finding{
				Rule: ruleUnimplemented, At: last.Span(), Origin: "panic",
				Message: fn.Name + " only panics, so clients see a server fault or a broken connection; return Unimplemented",
			})
		}
	}
	return findings
}
