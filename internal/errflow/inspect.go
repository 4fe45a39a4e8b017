package errflow

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/grpcstatuslint/grpcstatuslint/internal/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rpc"
)

// inspections are the ways in which one function examines errors.
type inspections struct {
	looks []look
	// coded are the errors whose code is examined, or may be.
	coded map[ssa.Value]bool
}

type look struct {
	aspect   flow.Aspect
	subject  ssa.Value
	at       ssa.Instruction
	name     string
	code     catalog.Code
	ofStatus bool
}

// part is the part of an error that a value shows.
type part uint8

const (
	noPart part = iota
	textPart
	codePart
	wholeError
)

// mayInspect reports, from syntax alone, whether a call gives an error's text or code or hands the error to a helper.
func (u *unit) mayInspect(call *ast.CallExpr) bool {
	info := u.pass.TypesInfo
	callee, ok := typeutil.Callee(info, call).(*types.Func)
	if !ok || u.out.GRPC == "" && len(u.out.Services) == 0 {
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

func (f *function) partOf(v ssa.Value, depth int) (ssa.Value, part) {
	found, ok := f.parts[partKey{v, depth}]
	if !ok {
		found.subject, found.part = f.findPart(v, depth)
		memo(&f.parts, partKey{v, depth}, found)
	}
	return found.subject, found.part
}

// partKey and foundPart remember partOf, which would otherwise walk every path through the merges of a large function.
type partKey struct {
	value ssa.Value
	depth int
}

type foundPart struct {
	subject ssa.Value
	part    part
}

func (f *function) findPart(v ssa.Value, depth int) (ssa.Value, part) {
	const maxDepth = 5
	v = operandOf(f.value(operandOf(v)))
	switch _, isConstant := v.(*ssa.Const); {
	case isConstant || depth > maxDepth:
		return nil, noPart
	case f.unit.isCode(v.Type()):
		return f.subjectOf(v), codePart
	case f.unit.tracked(v.Type()):
		return f.subjectOf(v), wholeError
	}
	parts, _ := f.edges(v)
	switch v := v.(type) {
	case *ssa.Convert:
		parts = []ssa.Value{v.X}
	case *ssa.Call:
		if t := f.targetOf(v); t.givesText() || t.name() == "GetMessage" || t.path() == "fmt" || t.path() == "strings" || t.name() == "String" || t.name() == "GetCode" {
			parts, _ = f.spread(t.args)
		}
	}
	for _, inner := range parts {
		subject, found := f.partOf(inner, depth+1)
		switch {
		case found == wholeError && isBasic(v.Type(), types.IsInteger):
			return subject, codePart
		case found == wholeError && isBasic(v.Type(), types.IsString):
			return subject, textPart
		case found == textPart || found == codePart:
			return subject, found
		}
	}
	return nil, noPart
}

func (f *function) inspections() *inspections {
	if f.inspected != nil {
		return f.inspected
	}
	f.inspected = &inspections{}
	for instr := range f.instructions {
		switch instr := instr.(type) {
		case *ssa.BinOp:
			if isBasic(instr.Type(), types.IsBoolean) && (f.unit.tracked(instr.X.Type()) || isBasic(instr.X.Type(), types.IsString|types.IsUnsigned)) {
				f.compared(instr, instr.X, instr.Y)
			}
		case *ssa.Lookup:
			if f.unit.isCode(instr.Index.Type()) {
				f.noteCoded(f.subjectOf(instr.Index))
			}
		case *ssa.Call:
			f.inspectCall(instr)
		}
	}
	return f.inspected
}

func (f *function) noteCoded(subject ssa.Value) {
	memo(&f.owner(subject).inspections().coded, subject, true)
	memo(&f.inspected.coded, subject, true)
}

func (f *function) noteLook(l look) { f.inspected.looks = append(f.inspected.looks, l) }

// compared notes a comparison of two values, either of which may be part of an error.
func (f *function) compared(at ssa.Instruction, left, right ssa.Value) {
	for range 2 {
		left, right = right, left
		subject, found := f.partOf(left, 0)
		other := operandOf(f.value(operandOf(right)))
		if found == noPart || isNil(other) || globalOf(subject) != nil {
			continue
		}
		sentinel, isSentinel := f.sentinelTest(other)
		_, otherPart := f.partOf(other, 0)
		switch code, isCode := f.codeTest(other); {
		case found == textPart && otherPart != textPart:
			f.matched(at, subject, other)
		case found == wholeError && isSentinel && (sentinel.Plain || strings.HasPrefix(sentinel.Key, "context.")):
			f.noteLook(look{aspect: flow.BySentinel, subject: subject, at: at, name: sentinel.Key})
		case found == textPart && !f.test:
			f.matched(at, subject, other)
		case isCode && code.Op == flow.CodeIs:
			f.noteLook(look{aspect: flow.ByCode, subject: subject, at: at, code: code.Code})
			f.noteCoded(subject)
		default:
			f.noteCoded(subject)
		}
	}
}

// matched notes that an error's text is matched against a pattern. A pattern that spells out the code checks that too.
func (f *function) matched(at ssa.Instruction, subject, pattern ssa.Value) {
	if c, ok := pattern.(*ssa.Const); ok && (c.Value == nil || c.Value.Kind() == constant.String && constant.StringVal(c.Value) == "") {
		return
	}
	if f.test && pattern != nil && f.spellsCode(pattern) {
		f.noteCoded(subject)
	}
	l := look{aspect: flow.ByText, subject: subject, at: at}
	if pattern != nil {
		l.ofStatus = rpc.NamesCode(f.textOf([]ssa.Value{pattern}).constant)
	}
	f.noteLook(l)
}

// readsMessage reports whether an instruction works on the message of a status, rather than on any error's text.
func (f *function) readsMessage(at ssa.Instruction, subject ssa.Value) bool {
	return slices.ContainsFunc(at.Operands(nil), func(v *ssa.Value) bool {
		call, ok := operandOf(f.value(operandOf(*v))).(*ssa.Call)
		return ok && f.targetOf(call).Role == rpc.GivesText && f.subjectOf(call.Call.Args[0]) == subject
	})
}

func (f *function) spellsCode(pattern ssa.Value) bool {
	if message := f.textOf([]ssa.Value{pattern}); !message.variable {
		return rpc.SpellsCode(message.constant)
	} else if len(message.quoted) > 0 || rpc.SpellsCode(message.constant) {
		return true
	}
	// The pattern comes from a table, whose rows are among the test's strings.
	found := false
	ast.Inspect(f.outermost().Syntax(), func(node ast.Node) bool {
		literal, ok := node.(*ast.BasicLit)
		found = found || ok && literal.Kind == token.STRING && rpc.SpellsCode(literal.Value[1:])
		return !found
	})
	return found
}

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
	case t.Role == rpc.TestsAs || f.test && (t.object == nil || !rpc.IsStandard(t.path())):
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
		if text&(1<<i) != 0 && found == wholeError {
			if f.test && slices.ContainsFunc(t.args, func(v ssa.Value) bool { return isBasic(v.Type(), types.IsString) && f.spellsCode(v) }) {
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

func (f *function) recordInspections() {
	if f.unit.out.GRPC == "" && len(f.unit.out.Services) == 0 {
		return
	}
	for _, closure := range f.AnonFuncs {
		if inner := f.unit.byValue[closure]; inner != nil {
			inner.inspections()
		}
	}
	found := f.inspections()
	for i, l := range found.looks {
		// The cases of one switch are one decision.
		if l.aspect == flow.ByText && i > 0 && isCaseAfter(l.at, found.looks[i-1].at) {
			continue
		}
		origins := f.at(l.subject, placeOf(l.at)).Failures()
		// A named function's parameter is judged where the function is called.
		_, isParam := l.subject.(*ssa.Parameter)
		delegated := isParam && f.parent == nil && (f.test || len(f.unit.callers[f]) > 0 && !l.ofStatus)
		ofStatus := l.aspect == flow.ByText && !delegated && (l.ofStatus && !f.test || f.readsMessage(l.at, l.subject)) &&
			origins.Any(func(o flow.Origin) bool {
				return o.Kind != flow.Plain && o.Kind != flow.Status && o.Kind != flow.Context
			})
		if !ofStatus && !origins.Any(func(o flow.Origin) bool {
			return o.Kind == flow.Downstream || o.Kind == flow.Stream || o.Has(flow.Served)
		}) {
			continue
		}
		inspection := f.inspection(l, origins)
		inspection.OfStatus = ofStatus
		inspection.CodeChecked = f.isCoded(l.subject)
		f.unit.out.Inspections = append(f.unit.out.Inspections, inspection)
	}
	if !f.test {
		f.recordRetries()
	}
}

func isCaseAfter(instr, previous ssa.Instruction) bool {
	compare, ok := instr.(*ssa.BinOp)
	before, isCompare := previous.(*ssa.BinOp)
	return ok && isCompare && compare.X == before.X && compare.Block().Comment == "switch.next"
}

// isCoded reports whether the error's code is examined, by itself or after it has met others in a variable.
func (f *function) isCoded(subject ssa.Value) bool {
	if f.inspected.coded[subject] || f.owner(subject).inspections().coded[subject] {
		return true
	}
	for coded := range f.inspected.coded {
		if values, _ := f.edges(coded); slices.ContainsFunc(values, func(v ssa.Value) bool { return f.subjectOf(v) == subject }) {
			return true
		}
	}
	return false
}

func (f *function) inspection(l look, origins flow.Set) flow.Inspection {
	inspection := flow.Inspection{Aspect: l.aspect, At: f.span(l.at.Pos()), Function: f.title(), InTest: f.test, Name: l.name}
	// Only what the error is matters here, not why.
	inspection.Subject = origins.Map(func(o flow.Origin) flow.Origin {
		o.From, o.Args, o.Guard, o.Via, o.Birth, o.Flags = nil, nil, nil, nil, nil, o.Flags&^flow.Conditional
		return o
	}).Compact()
	if l.aspect == flow.ByCode {
		inspection.Codes = []catalog.Code{l.code}
	}
	var operand ast.Expr
	inspection.Whole = inspection.At
	switch expr := f.source().nodes[l.at.Pos()].(type) {
	case *ast.BinaryExpr:
		operand, inspection.Negated = expr.X, expr.Op == token.NEQ
	case *ast.CallExpr:
		if call, ok := l.at.(*ssa.Call); ok && f.targetOf(call).Role == rpc.TestsIs {
			operand = expr.Args[0]
			if _, negated := f.source().nodes[expr.Pos()-1].(*ast.UnaryExpr); negated {
				inspection.Whole, inspection.Negated = f.span(expr.Pos()-1), true
			}
		}
	}
	if name, ok := operand.(*ast.Ident); ok && l.aspect == flow.BySentinel {
		if variable, ok := f.unit.pass.TypesInfo.Uses[name].(*types.Var); ok && variable.Parent() != variable.Pkg().Scope() {
			inspection.Operand = name.Name
		}
	}
	return inspection
}
