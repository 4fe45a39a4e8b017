// Package lostcode reports specific statuses that are lost on the way out.
package lostcode

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleFlattened   = "lostcode/flattened"
	ruleHidden      = "lostcode/hidden"
	ruleOverwritten = "lostcode/overwritten"
	ruleMapper      = "lostcode/mapper"
	ruleTableEntry  = "lostcode/table-entry"
	ruleOldGRPC     = "lostcode/old-grpc"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleFlattened, Severity: report.Error},
		{ID: ruleHidden, Severity: report.Error},
		{ID: ruleOverwritten, Severity: report.Error},
		{ID: ruleMapper, Severity: report.Error},
		{ID: ruleTableEntry, Severity: report.Error},
		{ID: ruleOldGRPC, Severity: report.Error},
	}
}
