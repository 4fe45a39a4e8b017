// Package wrongcode reports codes that contradict the evident cause of a failure.
package wrongcode

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleNotFound          = "wrongcode/not-found"
	ruleAlreadyExists     = "wrongcode/already-exists"
	ruleUnauthenticated   = "wrongcode/unauthenticated"
	rulePermissionDenied  = "wrongcode/permission-denied"
	ruleResourceExhausted = "wrongcode/resource-exhausted"
	ruleConflict          = "wrongcode/conflict"
	rulePrecondition      = "wrongcode/precondition"
	ruleUnavailable       = "wrongcode/unavailable"
	ruleContext           = "wrongcode/context"
	ruleUnimplemented     = "wrongcode/unimplemented"
	ruleBadRequest        = "wrongcode/bad-request"
	ruleServerFault       = "wrongcode/server-fault"
	ruleUnmapped          = "wrongcode/unmapped"
	ruleUndefinedCode     = "wrongcode/undefined-code"
	ruleHiding            = "wrongcode/hiding"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleNotFound, Severity: report.Error},
		{ID: ruleAlreadyExists, Severity: report.Error},
		{ID: ruleUnauthenticated, Severity: report.Error},
		{ID: rulePermissionDenied, Severity: report.Error},
		{ID: ruleResourceExhausted, Severity: report.Error},
		{ID: ruleConflict, Severity: report.Error},
		{ID: rulePrecondition, Severity: report.Error},
		{ID: ruleUnavailable, Severity: report.Error},
		{ID: ruleContext, Severity: report.Warning},
		{ID: ruleUnimplemented, Severity: report.Error},
		{ID: ruleBadRequest, Severity: report.Error},
		{ID: ruleServerFault, Severity: report.Error},
		{ID: ruleUnmapped, Severity: report.Error},
		{ID: ruleUndefinedCode, Severity: report.Error},
		{ID: ruleHiding, Severity: report.Error},
	}
}
