package clientcheck

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/inspect"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

func (c clients) errorText(check inspect.Check) []report.Finding {
	if c.FollowsTextCheck(check) || c.Has(check.Subject, inspect.Code, inspect.Whole) || !c.isOfRPC(check) || !c.mayHaveCode(check) {
		return nil
	}
	return []report.Finding{{
		Rule: ruleErrorText, At: check.At.Span(), Origin: c.Source(check.Subject).Name,
		Message: check.At.Func.Name + " branches on the text of an RPC's error, which changes when the server rewords it; test the code",
	}}
}

// mayHaveCode reports whether a test of the code could take the place of a check: its words name a code or a cause, or the
// service is the project's own, which can be given one. That of a dependency may send its failures as Unknown.
func (c clients) mayHaveCode(check inspect.Check) bool {
	words := c.Pattern(check.Against).Words
	isCalled := func(service rpc.Service) bool {
		return slices.ContainsFunc(c.Source(check.Subject).Remote, func(failure *solve.Failure) bool {
			return strings.HasPrefix(inspect.RemoteIn(failure.Value).Name, "/"+service.Name+"/")
		})
	}
	isForeign := func(service rpc.Service) bool {
		return c.Whole && !c.IsOwn(rpc.PackageOf(service.Interface)) && isCalled(service)
	}
	return rpc.NamesCode(words) || c.StatesCause(words) || !slices.ContainsFunc(c.Services, isForeign)
}

// isOfRPC reports whether the text that a check reads is an RPC's. Of an error that can't be followed, the check itself
// may show that: it reads a status's message, or looks for the words that grpc puts around one.
func (c clients) isOfRPC(check inspect.Check) bool {
	if c.isOnlyRemote(check.Subject) {
		return true
	}
	// Other APIs have a NotFound too, so a bare name shows nothing.
	words := c.Pattern(check.Against).Words
	if expects := check.OfStatus || rpc.NamesCode(words) && strings.Contains(words, " "); !expects || !check.Direct() {
		return false
	}
	if subject := check.Subject; subject.Instr().Op == ir.Load && subject.Arg(0).Instr().Op == ir.FieldAddr && subject.Arg(0).Arg(0).Instr().Has(ir.Message) {
		return false // a status in a reply is data
	}
	source := c.Source(check.Subject)
	return (source.Unknown || source.Proven) && !c.isJudgedAtCalls(check.Subject)
}

func (c clients) isOnlyRemote(subject ir.Site) bool {
	return c.MayBeOnlyRemote(subject) && c.Source(subject).OnlyRemote()
}

// isJudgedAtCalls reports whether an error is a parameter for which some caller passes an RPC's error.
func (c clients) isJudgedAtCalls(subject ir.Site) bool {
	return subject.Instr().Op == ir.Param && slices.ContainsFunc(c.Calls(subject.Func.Key), func(call ir.Site) bool {
		arg, ok := flow.Argument(call, subject.Func, int(subject.Reg))
		return ok && !call.Func.Test && c.View(arg).Part == inspect.Whole && c.isOnlyRemote(c.View(arg).Subject)
	})
}
