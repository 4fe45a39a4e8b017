package clientcheck

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/inspect"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// unnamed is a code that no program tests for. Code that retries it retries everything, and so has chosen no code.
const unnamed catalog.Code = 999

// retries judges a call whose code is tested, by supposing that it fails with each code in turn.
func (c clients) retries(call ir.Site) []report.Finding {
	err, fails := errorOf(call)
	if !fails || !c.Has(err, inspect.Code) || !c.MayBeRemote(err) || !c.mayBeRetried(call, map[*ir.Func]bool{}) {
		return nil
	}
	source := c.Source(err)
	methods := c.unaryRPCs(call, source)
	if !source.Proven || len(methods) == 0 {
		return nil
	}
	retriedOn := func(err *value.Value) *repetition { return c.retried(call, err, nil) }
	// A loop that goes round on success too is polling, unless that is only because connect's code for nil is Unknown.
	seesSuccess := methods[0].Family == rpc.GRPC || slices.ContainsFunc(c.uses(err), ir.Site.ComparesNil)
	if seesSuccess && retriedOn(c.Pool.Nil) != nil || retriedOn(c.status(unnamed, methods[0].Family)) != nil {
		return nil
	}
	var wrong []catalog.Code
	for _, code := range catalog.All()[1:] {
		if again := retriedOn(c.status(code, methods[0].Family)); again != nil && again.proven && !c.isProper(again, code, methods) {
			wrong = append(wrong, code)
		}
	}
	found, ok := c.unsafeCodes(wrong, c.About(err), c.isIdempotent(methods[0].Name))
	if !ok {
		return nil
	}
	// What a loop asks is its own business. A function that it is handed decides for every loop.
	if at := found.check.At; !call.Block().InLoop || at.Instr().Op == ir.CallValue && c.Resolve(at.Arg(0)).Instr().Op != ir.Closure {
		return c.ofPredicate(found)
	}
	return []report.Finding{{
		Rule: ruleRetryLoop, Severity: found.Severity, At: found.check.At.Span(), Origin: source.Name,
		Message: call.Func.Name + " repeats the call on " + found.String(),
	}}
}

// retryPredicate judges a function that tells a retry library which errors to retry.
func (c clients) retryPredicate(call ir.Site) (findings []report.Finding) {
	for i := 0; call.Instr().Op == ir.Call && i < len(call.Instr().Args); i++ {
		if call.Arg(i).Instr().Sort != ir.Function || !rpc.TakesRetryPredicate(call.Instr().Name) {
			continue
		}
		for _, made := range c.Sources(call.Arg(i)) {
			if fn := c.Func(made.Instr().Name); made.Instr().Op == ir.Closure && fn != nil && len(fn.Blocks) > 0 && fn.Params > 0 && !c.accepts(fn, unnamed) {
				accepted := slices.DeleteFunc(catalog.All()[1:], func(code catalog.Code) bool { return !c.accepts(fn, code) })
				if found, ok := c.unsafeCodes(accepted, c.About(ir.Site{Func: fn, Reg: ir.Reg(fn.Params - 1)}), false); ok {
					findings = append(findings, c.ofPredicate(found)...)
				}
			}
		}
	}
	return findings
}

// accepts reports whether a predicate is proven to be true of a code, at least sometimes.
func (c clients) accepts(predicate *ir.Func, code catalog.Code) bool {
	return slices.ContainsFunc(c.classified(predicate, code), func(results []*value.Value) bool { return results[0] == c.Pool.True })
}

func (c clients) ofPredicate(found unsafeRetry) []report.Finding {
	at := found.check.Inner
	if !c.IsOwn(at.Func.Package) {
		at = found.check.At
	}
	// It decides for many calls, to which different codes may be wrong. One finding is enough.
	if c.predicates[at.Func] {
		return nil
	}
	c.predicates[at.Func] = true
	return []report.Finding{{
		Rule: ruleRetryPredicate, Severity: found.Severity, At: at.Span(), Origin: found.codes[0].Wire(),
		Message: at.Func.Name + " has the call repeated on " + found.String(),
	}}
}

func (c clients) status(code catalog.Code, family rpc.Family) *value.Value {
	return c.Pool.Of(value.Value{Kind: value.Status, Code: code, Family: family})
}

// unsafeRetry is the codes that are wrong to retry, the worst harm, and the first check that picks one.
type unsafeRetry struct {
	retry.Verdict
	codes []catalog.Code
	check inspect.Check
}

func (u unsafeRetry) String() string {
	return catalog.Join(u.codes, "and") + ", so " + u.Harm + "; retry Unavailable alone"
}

// unsafeCodes lists codes in the order in which they are tested. Those of a table come with its lookup.
func (c clients) unsafeCodes(retried []catalog.Code, checks []inspect.Check, idempotent bool) (found unsafeRetry, ok bool) {
	for _, check := range checks {
		tested, isConstant := check.Code()
		for _, code := range retried {
			verdict, isWrong := retry.Judge(code, idempotent, c.with)
			if !isWrong || check.Part != inspect.Code || isConstant && tested != code || slices.Contains(found.codes, code) || c.isNarrowed(check, code, checks) || c.isIndifferent(check, code) {
				continue
			}
			if found.codes = append(found.codes, code); len(found.codes) == 1 {
				found.check = check
			}
			if found.Severity != report.Error {
				found.Verdict = verdict
			}
		}
	}
	return found, len(found.codes) > 0
}

// isIndifferent reports whether a check is in one of several classifiers that a loop is handed, and that one gives the code
// the same answer as any other.
func (c clients) isIndifferent(check inspect.Check, code catalog.Code) bool {
	classifier := check.Inner.Func
	if check.At.Instr().Op != ir.CallValue || classifier == check.At.Func || classifier.Params == 0 || classifier.Instrs[classifier.Params-1].Sort != ir.Error {
		return false
	}
	return slices.EqualFunc(c.classified(classifier, code), c.classified(classifier, unnamed), slices.Equal)
}

func (c clients) classified(classifier *ir.Func, code catalog.Code) [][]*value.Value {
	return c.Apply(classifier, append(make([]*value.Value, classifier.Params-1), c.status(code, rpc.GRPC))...)
}

// isNarrowed reports whether the error's details or text are asked for once it is known to have the code, as in
//
//	st.Code() == codes.PermissionDenied && reasonOf(st) == "GRANT_PENDING"
//
// For ResourceExhausted any look at the details counts, since they have the delay that the server asks for.
func (c clients) isNarrowed(check inspect.Check, code catalog.Code, checks []inspect.Check) bool {
	follows := func(test, later ir.Site) bool {
		return test.Func == later.Func && slices.ContainsFunc(later.Tests(), func(passed ir.Test) bool {
			return passed.Cond == test.Reg && (test.Instr().Op != ir.Compare || passed.Holds == (test.Instr().Name == "=="))
		})
	}
	return slices.ContainsFunc(slices.Concat(checks, c.Checks(check.Inner.Func)), func(other inspect.Check) bool {
		return other.Part == inspect.Details && code == catalog.ResourceExhausted ||
			(other.Part == inspect.Details || other.Part == inspect.Text) && (follows(check.At, other.At) || follows(check.Inner, other.At))
	})
}

// unaryRPCs returns the errors of the RPCs that a call makes. Opening a stream with no message sends nothing to repeat.
func (c clients) unaryRPCs(call ir.Site, source *inspect.Source) (methods []*value.Value) {
	const withMessage = 4 // the client, a context, the message and the options
	if call.Result(0).Instr().Side != rpc.NoSide && len(call.Instr().Args) < withMessage {
		return nil
	}
	for _, failure := range source.Remote {
		remote := inspect.RemoteIn(failure.Value)
		ofStream := remote.Is(value.Transport) || !strings.HasPrefix(remote.Name, "/") && rpc.IsStreamCall(rpc.LastName(remote.Name))
		if !ofStream && !slices.ContainsFunc(methods, func(have *value.Value) bool { return have.Name == remote.Name }) {
			methods = append(methods, remote)
		}
	}
	return methods
}

func (c clients) isIdempotent(name string) bool {
	return slices.ContainsFunc(c.Services, func(service rpc.Service) bool {
		return slices.ContainsFunc(service.Methods, func(method rpc.Method) bool { return method.Idempotent && service.FullName(method) == name })
	})
}

// isProper recognises the codes that a loop can retry rightly: Aborted from a fresh read, Unauthenticated with new
// credentials, DeadlineExceeded with a new deadline unless the call adds something each time, and what it waits out on a ticker or until its context ends.
func (c clients) isProper(again *repetition, code catalog.Code, methods []*value.Value) bool {
	loop := again.calls[len(again.calls)-1].Func
	switch {
	case code.OnlyFromApplications() && slices.ContainsFunc(loop.Instrs, ticks), code == catalog.NotFound && waitsForever(loop):
		return true
	case code == catalog.Aborted:
		return len(methods) > 1 || slices.ContainsFunc(again.attempt, func(other ir.Site) bool {
			err, fails := errorOf(other)
			return fails && c.MayBeRemote(err)
		})
	case code == catalog.Unauthenticated:
		return slices.ContainsFunc(again.attempt, c.mayRenew)
	case code == catalog.DeadlineExceeded && !slices.ContainsFunc(methods, c.adds):
		return slices.ContainsFunc(slices.Concat(again.attempt, again.calls[:1]), func(call ir.Site) bool { return c.setsDeadline(call, map[*ir.Func]bool{}) })
	}
	return false
}

// adds reports whether an RPC is named like one that makes a new entity on each call, and is not declared idempotent.
func (c clients) adds(method *value.Value) bool {
	return cause.Creates(method.Name[strings.LastIndexAny(method.Name, "/.")+1:]) && !c.isIdempotent(method.Name)
}

func ticks(instr ir.Instr) bool { return instr.Name == "time.NewTicker" || instr.Name == "time.Tick" }

// setsDeadline reports whether a call gives a context a deadline, by itself or in the project's own code.
func (c clients) setsDeadline(call ir.Site, seen map[*ir.Func]bool) bool {
	if rpc.StartsWithAny(call.Instr().Callee(), "context.WithTimeout", "context.WithDeadline") {
		return true
	}
	callees, _ := c.Callees(call)
	return slices.ContainsFunc(callees, func(fn *ir.Func) bool {
		if seen[fn] || !c.IsOwn(fn.Package) {
			return false
		}
		seen[fn] = true
		for site := range fn.Sites {
			if site.Instr().Calls() && c.setsDeadline(site, seen) {
				return true
			}
		}
		return false
	})
}

// waitsForever reports whether a function selects and counts nothing, so that only a context's end stops it.
func waitsForever(fn *ir.Func) bool {
	return slices.ContainsFunc(fn.Instrs, func(instr ir.Instr) bool { return instr.Op == ir.Select }) &&
		!slices.ContainsFunc(fn.Instrs, func(instr ir.Instr) bool { return instr.Op == ir.Phi && instr.Sort == ir.Number })
}

// mayRenew reports whether a call can get new credentials: it gives a context, can fail, or acts on the project's own state.
func (c clients) mayRenew(call ir.Site) bool {
	instr, home := call.Instr(), rpc.PackageOf(call.Instr().Callee())
	_, fails := errorOf(call)
	acts := instr.Results == 0 && len(instr.Args) <= 2 && (instr.Op == ir.CallValue || c.IsOwn(home))
	return !rpc.IsStandard(home) && (call.Result(0).Instr().Sort == ir.Context || fails || acts)
}
