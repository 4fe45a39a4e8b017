package clientcheck

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/inspect"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Analyzer is clientcheck on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes clientcheck to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "clientcheck",
		Summary: "report clients that misread or wrongly retry an RPC's error",
		Rules:   rules(),
		Flow:    judge,
	}
}

// clients answers questions about the errors that clients examine.
type clients struct {
	*inspect.Inspector
	with *settings.Effective
	// predicates are the retry predicates that have been reported.
	predicates map[*ir.Func]bool
}

func judge(program *rule.Program, with *settings.Effective) (findings []report.Finding) {
	byCode := with.Enabled(ruleImpossibleCode, false, true)
	inspector, checks := inspect.New(program.Analysis, func(fn *ir.Func) bool { return !fn.Test || byCode })
	c := clients{inspector, with, map[*ir.Func]bool{}}
	for _, check := range checks {
		switch {
		case check.Part == inspect.Code && byCode:
			findings = append(findings, c.impossibleCode(check)...)
		case check.At.Func.Test:
		case check.Part == inspect.Text:
			findings = append(findings, c.errorText(check)...)
		case check.Part == inspect.Identity && check.Direct():
			findings = append(findings, c.neverMatches(check)...)
		}
	}
	for _, fn := range program.Own {
		for call := range fn.Sites {
			if instr := call.Instr(); !fn.Test && instr.Calls() && instr.Results > 0 {
				findings = slices.Concat(findings, c.retries(call), c.retryPredicate(call), c.sendEOF(call), c.recvError(call), c.responseBesideError(call))
			}
		}
	}
	return findings
}

// errorOf returns the error that a call gives, if its last result is one.
func errorOf(call ir.Site) (ir.Site, bool) {
	err := call.Result(int(call.Instr().Results) - 1)
	return err, call.Instr().Results > 0 && err.Instr().Sort == ir.Error
}

// uses returns the instructions of a function that have a value as an operand, directly or through a variable.
func (c clients) uses(of ir.Site) (uses []ir.Site) {
	for site := range of.Func.Sites {
		instr := site.Instr()
		for i := 0; instr.Op != ir.Move && i < len(instr.Args); i++ {
			if arg := site.Arg(i); arg.Instr().Sort == of.Instr().Sort && c.Resolve(arg) == of {
				uses = append(uses, site)
				break
			}
		}
	}
	return uses
}

// returnedError returns the error that a path is proven to return at an instruction, or nil if there is no such proof.
func (c clients) returnedError(visit solve.Visit) *value.Value {
	if instr := visit.Instr(); instr.Op == ir.Return && visit.Func.Fails() && c.Passes(visit.Reached()) {
		if err := visit.Value(instr.Args[len(instr.Args)-1]); c.Passes(err) {
			return err
		}
	}
	return nil
}
