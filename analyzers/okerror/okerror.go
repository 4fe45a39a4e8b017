package okerror

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Analyzer is okerror on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes okerror to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "okerror",
		Summary: "report failures that reach clients as success",
		Rules:   rules(),
		Flow:    judge,
	}
}

// checker picks sites by their shape, which is cheap, and asks the solver only about those.
type checker struct {
	*rule.Program
	findings []report.Finding
}

func judge(program *rule.Program, _ *settings.Effective) []report.Finding {
	c := &checker{Program: program}
	for _, status := range program.Successes {
		c.checkCode(status)
	}
	for _, fn := range program.Own {
		if fn.Test || fn.Initialiser {
			continue
		}
		for site := range fn.Sites {
			switch instr := site.Instr(); {
			case instr.Has(ir.Deferred):
				c.checkRecover(site)
				if len(instr.Args) > 0 {
					c.checkDeferredCleanUp(site)
				}
			case instr.Op == ir.Call:
				c.checkDropped(site)
			case instr.Op == ir.Return && fn.Fails() && instr.At.Line > 0:
				c.checkNil(site)
				c.checkCleanUp(site)
				c.checkOtherContext(site)
				c.checkResponse(site)
				c.checkSwallowed(site)
			}
		}
	}
	return c.findings
}

func (c *checker) report(id string, at ir.Site, origin, what string) {
	c.findings = append(c.findings, report.Finding{Rule: id, At: at.Span(), Origin: origin, Message: at.Func.Name + " " + what})
}

// leadsOut reports whether a function's error has a way to a client: every function on that way returns an error.
func (c *checker) leadsOut(fn *ir.Func) bool {
	callers := []*ir.Func{fn}
	for i := 0; i < len(callers); i++ {
		if cause.IsEntry(callers[i]) {
			return true
		}
		for _, call := range c.Callers(callers[i]) {
			if call.Func.Fails() && !call.Func.Test && !slices.Contains(callers, call.Func) {
				callers = append(callers, call.Func)
			}
		}
	}
	return false
}

// errorOf returns the error that a return statement gives.
func errorOf(ret ir.Site) ir.Site { return ret.Returned(len(ret.Instr().Args) - 1) }

// answers reports whether a return gives a real result beside its error.
func answers(ret ir.Site) bool {
	for i := range len(ret.Instr().Args) - 1 {
		if result := ret.Returned(i); !result.IsBlank() && result.Instr().Name != "false" {
			return true
		}
	}
	return false
}

func isExplicit(site ir.Site) bool { return site.Guard() != nil && site.Guard().Explicit }

// inBranch reports whether an instruction is anywhere in the body of an if, an else or a case, or follows an if that
// returns the success.
func inBranch(site ir.Site) bool {
	if site.Guard() != nil {
		return true
	}
	for ; !isExplicit(site); site.Reg = site.Func.Blocks[site.Block().Idom].Start {
		if site.Func.BlockOf(site.Reg) == 0 {
			return false
		}
	}
	return true
}

// guardAt returns the condition that leads to an instruction, whoever calls its function.
func (c *checker) guardAt(site ir.Site) cause.Guard {
	return c.GuardAt(site, nil, site.Block().Tested != ir.None)
}

// why returns the cause that the guard and the words of an instruction show.
func (c *checker) why(site ir.Site) cause.Cause {
	place := solve.Place{Site: site, Call: &solve.Call{Func: site.Func}}
	failure := c.Of(&solve.Origin{Place: place, How: solve.Made, Value: c.Pool.Of(value.Value{Kind: value.Plain})})[0]
	if len(site.Func.Serves) == 0 {
		return failure.Why("")
	}
	return failure.Why(site.Func.Serves[0].Method.GoName)
}

func remedy(why cause.Cause) string {
	if why.Kind == cause.None {
		return "return a status with the failure's code"
	}
	return "return " + why.Advice()
}
