package okerror

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

const (
	buildsOK   = "builds an error with the code OK"
	buildsZero = "builds a status from a code that is still OK on some path"
	makesNil   = ", which makes a nil error, so clients see success; "
)

// checkCode covers a status that is built with the code OK and returned as an error.
func (c *checker) checkCode(status rule.Status) {
	outermost := status.Call
	for outermost.Caller != nil {
		outermost = outermost.Caller
	}
	ret := outermost.Exit
	if status.How != solve.Made || !ret.Valid() || ret.Instr().Op != ir.Return || !ret.Func.Fails() {
		return
	}
	failed := status.Guard.Form == cause.Answer && len(status.From()) > 0
	if answers(ret) && !failed {
		return
	}
	how := solve.Made
	if status.Choice != nil { // nothing is written where a code is left unset
		how, status = status.Choice.How, c.WhereBuilt(status)
	}
	var id, what string
	switch {
	case how == solve.Missing:
		id, what = ruleZeroCode, "reads its code from a map that gives OK for a missing key"
	case how == solve.Unset && (failed || !status.IsSilent() && !followsSuccess(status.Choice.Site)):
		id, what = ruleZeroCode, buildsZero
	case how == solve.Chosen && failed && !status.Guard.Recognises(): // else a branch means to forgive the failure
		id, what = ruleZeroCode, buildsZero
	case how == solve.Made && (failed || !status.IsSilent() && (inBranch(status.At.Site) || len(ret.Instr().Args) > 1)):
		id, what = ruleOKCode, buildsOK
	default:
		return
	}
	c.findings = append(c.findings, report.Finding{Rule: id, At: status.Span, Origin: status.Message(), Message: status.In.Name + " " + what + makesNil + remedy(status.Cause)})
}

// followsSuccess reports whether a jump or a return is the way that is taken when an error is nil.
func followsSuccess(end ir.Site) bool {
	tests := end.Tests()
	if end.Instr().Op == ir.If {
		tests = []ir.Test{ir.TestOf(end, true), ir.TestOf(end, false)}
	}
	return slices.ContainsFunc(tests[:min(len(tests), 2)], func(test ir.Test) bool { return findsNil(end.Func, test) })
}
