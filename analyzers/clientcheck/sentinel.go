package clientcheck

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/inspect"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// neverMatches judges errors.Is(err, ErrX) and err == ErrX.
func (c clients) neverMatches(check inspect.Check) []report.Finding {
	key := check.Against.Global()
	code, isContext := map[string]catalog.Code{rpc.ContextCanceled: catalog.Canceled, rpc.ContextDeadline: catalog.DeadlineExceeded}[key]
	// A stream ends with io.EOF. Beside a test of the code, the comparison does no harm.
	if key == rpc.EOF || isContext && c.testsCode(check.Subject, code) {
		return nil
	}
	isSentinel := func(site ir.Site) bool { return site.Global() == key }
	hasStatus := func(site ir.Site) bool {
		return rpc.FuncOf(site.Instr().Callee()).Role == rpc.Builds || c.CrossesWire(site)
	}
	if !c.MayComeFrom(check.Subject, "a status", hasStatus) || c.MayComeFrom(check.Subject, key, isSentinel) {
		return nil
	}
	// A long function's one variable for all its errors would have that function run again for each test.
	if check.Subject.Plain().Instr().Op == ir.Phi && !c.MayBeRemote(check.Subject) {
		return nil
	}
	source := c.Source(check.Subject)
	local := len(source.Remote) == 0
	if source.Unknown || !c.isAlwaysStatus(source) || !c.cannotBe(source, check.Against) {
		return nil
	}
	name := check.At.Func.Name
	if local {
		if c.Has(check.Subject, inspect.Code, inspect.Whole) {
			return nil
		}
		return []report.Finding{{
			Rule: ruleSentinelForStatus, At: check.At.Span(), Origin: rpc.Short(key),
			Message: name + " compares an error with " + rpc.Short(key) + ", which is never true, since only a status can arrive there; test the code",
		}}
	}
	finding := report.Finding{
		Rule: ruleNeverMatches, At: check.At.Span(), Origin: source.Name,
		Message: name + " compares an RPC's error with " + rpc.Short(key) + ", which is never true, since only a status crosses the wire; test the code",
	}
	if isContext {
		finding.Message += " for " + code.String()
		finding.Fix = c.testCode(check, source, code)
	}
	return []report.Finding{finding}
}

func (c clients) testsCode(subject ir.Site, code catalog.Code) bool {
	return slices.ContainsFunc(c.About(subject), func(check inspect.Check) bool {
		tested, isConstant := check.Code()
		return check.Part == inspect.Code && (!isConstant || tested == code)
	})
}

// isAlwaysStatus also accepts the sentinel that a client interceptor makes of a status. Among other plain errors, a
// test for one that can't arrive is only caution.
func (c clients) isAlwaysStatus(source *inspect.Source) bool {
	stands := func(link *value.Value) bool {
		return link.Is(value.Status) || source.Proven && link.Sentinel != "" && c.isRestored(link)
	}
	isProven := func(f *solve.Failure) bool { return len(source.Remote) == 0 && c.Passes(f.Value) }
	isPlain := func(f *solve.Failure) bool { return f.Value.Find(stands) == nil }
	return (source.Proven || slices.ContainsFunc(source.Local, isProven)) && !slices.ContainsFunc(source.Local, isPlain)
}

// cannotBe reports whether none of the errors can be a sentinel, which must be known and have no status.
func (c clients) cannotBe(source *inspect.Source, sentinel ir.Site) bool {
	targets := c.Source(sentinel).All()
	if len(targets) != 1 || targets[0].Value.Sentinel == "" || !targets[0].Value.Is(value.Plain, value.Wrap, value.Const, value.Object) {
		return false
	}
	// A handler's own stream may be a wrapper, with errors of its own.
	mayMatch := func(f *solve.Failure) bool {
		return c.MayBe(f.Value, targets[0].Value) || inspect.RemoteIn(f.Value).Is(value.Transport)
	}
	return !slices.ContainsFunc(source.All(), mayMatch) && (len(source.Remote) == 0 || !c.isRestored(targets[0].Value))
}

// isRestored reports whether a client interceptor of the project, or a stream that one makes, can return a sentinel.
// Which connection a client has is often out of sight.
func (c clients) isRestored(sentinel *value.Value) bool {
	invokes := func(instr ir.Instr) bool { return instr.Op == ir.CallValue && instr.Has(ir.ClientCall) }
	isSentinel := func(link *value.Value) bool { return link.Sentinel == sentinel.Sentinel }
	return slices.ContainsFunc(c.Solver.Own, func(fn *ir.Func) bool {
		wrapsStream := fn.Method && fn.Params > 0 && len(fn.Blocks) > 0 && fn.Instrs[0].Side == rpc.ClientSide
		return !fn.Test && (wrapsStream || slices.ContainsFunc(fn.Instrs, invokes)) &&
			slices.ContainsFunc(c.Returns(fn), func(f *solve.Failure) bool { return f.Value.Find(isSentinel) != nil })
	})
}

// testCode rewrites a test of a local variable. It refuses where status.Code might not find the status.
func (c clients) testCode(check inspect.Check, source *inspect.Source, code catalog.Code) *report.Fix {
	instr := check.At.Instr()
	hidden := func(f *solve.Failure) bool {
		return !f.Value.Is(value.Remote) && (!f.Value.Is(value.Wrap) || !rpc.KeepsWrappedStatus(c.GRPC))
	}
	if instr.Syntax == nil || instr.Syntax.Variable == "" || c.Resolve(check.At.Arg(1)) != check.Against || slices.ContainsFunc(source.Remote, hidden) {
		return nil
	}
	at, comparison := instr.At, " == "
	if instr.Syntax.Negation.Line > 0 {
		at = instr.Syntax.Negation
	}
	if instr.Name == "!=" || at != instr.At {
		comparison = " != "
	}
	text := report.Qualified(rpc.StatusPath, "Code") + "(" + instr.Syntax.Variable + ")" + comparison + rule.CodeText(rpc.GRPC, code)
	return &report.Fix{Title: "Test the status code", Edits: []report.Edit{{At: check.At.Func.Span(at), Text: text}}}
}
