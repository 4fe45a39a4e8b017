package msgassert

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/inspect"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is msgassert on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes msgassert to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "msgassert",
		Summary: "report tests that assert an RPC error's text but not its code",
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(program *rule.Program, with *settings.Effective) (findings []report.Finding) {
	inspector, checks := inspect.New(program.Analysis, func(fn *ir.Func) bool { return fn.Test })
	t := tests{inspector, with}
	for _, check := range checks {
		if !assertsText(check) || t.FollowsTextCheck(check) {
			continue
		}
		name, coded := check.At.Func.Name, t.isCoded(check.Subject) || t.wasCodedEarlier(check.Subject)
		if coded && !with.Enabled(ruleAnyText, false, true) || !t.hasCode(check) {
			continue
		}
		finding := report.Finding{
			Rule: ruleTextOnly, At: check.At.Span(), Origin: t.originOf(check.Subject),
			Message: name + " checks the text of an RPC's error and not its code, so it passes with any code and fails on rewording; assert the code",
		}
		switch {
		case coded:
			finding.Rule, finding.Message = ruleAnyText, name+" checks the text of an RPC's error, which is no part of its contract; assert the code alone"
		case rpc.NamesCode(t.Pattern(check.Against).Words):
			finding.Message = name + " looks for the code in the text of an RPC's error, so a message with that word passes too; assert the code itself"
		}
		findings = append(findings, finding)
	}
	return findings
}

// tests answers questions about the errors that tests examine.
type tests struct {
	*inspect.Inspector
	with *settings.Effective
}

// originOf names a client's call. Any other error has no origin, which spares running the code below it.
func (t tests) originOf(subject ir.Site) string {
	if len(t.handlersOf(subject, map[ir.Site]bool{})) > 0 || !t.MayBeOnlyRemote(subject) {
		return ""
	}
	return t.Source(subject).Name
}

// assertsText leaves out a helper's check of its parameter, which is judged at each call, and a predicate such as
// isStarting(err), which only sorts errors.
func assertsText(check inspect.Check) bool {
	call := check.At.Instr()
	sorts := !check.Direct() && call.Sort == ir.Bool && len(call.Args) == 1
	return check.Part == inspect.Text && check.Subject.Instr().Op != ir.Param && !sorts && !steersLoop(check.At)
}

// steersLoop recognises a condition in a loop that neither fails the test nor returns, as in
//
//	if err.Error() == "out of sequence" {
//		continue
//	}
func steersLoop(cond ir.Site) bool {
	block, branch := cond.Block(), cond.BlockEnd()
	endsBlock := branch.Instr().Op == ir.If && branch.Arg(0) == cond
	if !block.InLoop || !endsBlock || rpc.IsTestLibrary(rpc.PackageOf(cond.Instr().Callee())) {
		return false
	}
	return !slices.ContainsFunc(block.Succs, func(next int) bool {
		isNextRound := next <= cond.Func.BlockOf(cond.Reg)
		return !isNextRound && slices.ContainsFunc(cond.Func.Instrs[cond.Func.Blocks[next].Start:cond.Func.Blocks[next].End], func(instr ir.Instr) bool {
			home := rpc.PackageOf(instr.Callee())
			return instr.Op == ir.Return || instr.Op == ir.Panic || rpc.IsTestLibrary(home) || instr.Calls() && instr.Results == 0 && !rpc.IsStandard(home)
		})
	})
}
