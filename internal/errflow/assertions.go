package errflow

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file covers the calls that examine an error: assertions, matchers and helpers.

func (f *function) inspectCall(call *ssa.Call) {
	if _, isBuiltin := call.Call.Value.(*ssa.Builtin); isBuiltin {
		return
	}
	t := f.targetOf(call)
	assertion, args := rpc.AssertionOf(t.key), t.args
	if assertion >= rpc.AssertsPair && assertion <= rpc.AssertsIdentity {
		args = args[1:]
	}
	switch {
	case t.Role == rpc.TestsIs || (assertion == rpc.Compares || assertion == rpc.AssertsPair || assertion == rpc.AssertsIdentity) && len(args) > 1:
		if subject, found := f.partOf(args[1], 0); found == wholeError && strings.HasPrefix(t.name(), "Regexp") {
			f.matched(call, subject, args[0])
			return
		}
		f.compared(call, args[0], args[1])
	case assertion == rpc.Matches && len(args) > 1:
		for i, arg := range args[:2] {
			if subject, found := f.partOf(arg, 0); found == textPart {
				f.matched(call, subject, operandOf(f.value(args[1-i])))
			}
		}
	case assertion == rpc.AssertsText && len(args) > 1:
		f.matched(call, f.subjectOf(args[0]), operandOf(f.value(args[1])))
	case assertion == rpc.Concludes && len(args) > 1:
		f.concluded(call, args[0], args[1])
	case assertion == rpc.NoAssertion && (t.Role == rpc.NoRole || t.Role == rpc.TestsAs):
		f.handedOver(call, t)
	}
}

// handedOver notes what a helper does with the errors that it is given.
func (f *function) handedOver(call *ssa.Call, t target) {
	if !slices.ContainsFunc(t.args, func(arg ssa.Value) bool { return f.unit.tracked(operandOf(arg).Type()) }) || t.givesText() {
		return
	}
	var text, code uint32
	switch summary := f.importedSummary(t); {
	case t.local != nil:
		text, code = t.local.checks()
	case summary != nil:
		text, code = summary.ChecksText, summary.ChecksCode
	case t.Role == rpc.TestsAs || f.asserts() && (t.object == nil || !rpc.IsStandard(t.path()) && !rpc.AssertsPresence(t.name())):
		code = ^code // we can't see what it checks
	}
	for i, arg := range t.args {
		subject, found := f.partOf(arg, 0)
		if found != wholeError && found != codePart || i >= flow.MaxParams {
			continue
		}
		if code&(1<<i) != 0 {
			f.noteCoded(subject)
		}
		// A test that sorts errors by their text, as for a retry, asserts nothing.
		sorts := f.asserts() && len(t.args) == 1 && isBasic(call.Type(), types.IsBoolean)
		if text&(1<<i) != 0 && found == wholeError && !sorts {
			if f.asserts() && slices.ContainsFunc(t.args, func(v ssa.Value) bool { return isBasic(v.Type(), types.IsString) && f.spellsCode(v) }) {
				f.noteCoded(subject)
			}
			f.noteLook(look{aspect: flow.ByText, subject: subject, at: call, name: t.name()})
		}
	}
}

// concluded covers Expect(actual).To(matcher).
func (f *function) concluded(call *ssa.Call, assertion, matcher ssa.Value) {
	expect, ok := assertion.(*ssa.Call)
	for ok && rpc.AssertionOf(f.targetOf(expect).key) != rpc.Expects && f.targetOf(expect).receiver() != nil {
		expect, ok = f.targetOf(expect).receiver().(*ssa.Call)
	}
	if !ok {
		return
	}
	for _, actual := range f.targetOf(expect).args {
		if subject, found := f.partOf(actual, 0); found != noPart {
			f.applyMatcher(call, subject, found, matcher)
		}
	}
}

func (f *function) applyMatcher(at *ssa.Call, subject ssa.Value, found part, matcher ssa.Value) {
	made, ok := operandOf(f.value(matcher)).(*ssa.Call)
	if !ok || found == codePart {
		f.noteCoded(subject)
		return
	}
	args, _ := f.spread(made.Call.Args)
	switch kind := rpc.AssertionOf(f.targetOf(made).key); {
	case kind == rpc.MatchesAnything:
	case kind == rpc.Combines:
		for _, inner := range args {
			f.applyMatcher(at, subject, found, inner)
		}
	case len(args) > 0 && (found == textPart || kind == rpc.MatchesError && !f.unit.isError(operandOf(args[0]).Type())):
		pattern := operandOf(args[0])
		if inner, ok := pattern.(*ssa.Call); ok && len(inner.Call.Args) > 0 {
			pattern = operandOf(inner.Call.Args[0])
		}
		f.matched(at, subject, pattern)
	default:
		f.noteCoded(subject)
	}
}

// checks returns a bit for each parameter whose text, and each whose code, the function examines.
func (f *function) checks() (text, code uint32) {
	if !slices.ContainsFunc(f.Params, func(p *ssa.Parameter) bool { return f.unit.tracked(p.Type()) }) {
		return 0, 0
	}
	found := f.inspections()
	for i, param := range f.Params[:min(len(f.Params), flow.MaxParams)] {
		if slices.ContainsFunc(found.looks, func(l look) bool { return l.subject == param && l.aspect == flow.ByText }) {
			text |= 1 << i
		}
		if found.coded[param] {
			code |= 1 << i
		}
	}
	return text, code
}

// mayInspect reports, from syntax alone, whether a call gives an error's text or code or hands the error to a helper.
func (u *unit) mayInspect(call *ast.CallExpr) bool {
	info := u.pass.TypesInfo
	callee, ok := typeutil.Callee(info, call).(*types.Func)
	if !ok || !u.reaches {
		return false
	}
	key := u.key(callee.Origin())
	if role := rpc.FuncOf(key).Role; role == rpc.Converts || role == rpc.GivesText || key == "error.Error" {
		return true
	}
	if assertion := rpc.AssertionOf(key); assertion == rpc.AssertsOther || callee.Pkg() == nil ||
		rpc.IsStandard(callee.Pkg().Path()) && !u.inModule(key) && !strings.HasPrefix(key, "fmt.Sprint") {
		return false
	}
	return slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { return info.TypeOf(arg) != nil && u.isError(info.TypeOf(arg)) })
}
