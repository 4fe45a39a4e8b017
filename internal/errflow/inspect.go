package errflow

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// inspections are the ways in which one function examines errors.
type inspections struct {
	looks []look
	// coded are the errors whose code is examined, or may be.
	coded map[ssa.Value]bool
}

type look struct {
	aspect  flow.Aspect
	subject ssa.Value
	at      ssa.Instruction
	name    string
	code    catalog.Code
	// ofStatus marks a pattern that looks for a status, and bareName one that is no more than a code's name.
	ofStatus, bareName bool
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
		case found == textPart && !f.asserts():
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
	if f.asserts() && pattern != nil && f.spellsCode(pattern) {
		f.noteCoded(subject)
	}
	l := look{aspect: flow.ByText, subject: subject, at: at}
	if pattern != nil {
		words := f.textOf([]ssa.Value{pattern}).constant
		l.ofStatus, l.bareName = rpc.NamesCode(words), !strings.Contains(words, " ")
	}
	f.noteLook(l)
}

func (f *function) recordInspections() {
	if !f.unit.reaches {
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
		param, isParam := l.subject.(*ssa.Parameter)
		delegated := isParam && f.parent == nil && (f.asserts() || !l.ofStatus && f.isGivenCallError(param))
		// Other APIs have a NotFound too, so a name alone does not make an error that we can't follow an RPC's.
		named := l.ofStatus && (!l.bareName || isParam && (len(f.unit.callers[f]) == 0 || f.isGivenCallError(param)))
		ofStatus := l.aspect == flow.ByText && !delegated && (named && !f.asserts() || f.readsMessage(l.at, l.subject)) &&
			origins.Any(func(o flow.Origin) bool {
				return o.Kind != flow.Plain && o.Kind != flow.Status && o.Kind != flow.Context
			})
		if !ofStatus && !origins.Any(func(o flow.Origin) bool {
			return o.Kind == flow.Downstream || o.Kind == flow.Stream && !f.asserts() || o.Has(flow.Served)
		}) {
			continue
		}
		inspection := f.inspection(l, origins)
		inspection.OfStatus, inspection.NamesCode = ofStatus, l.ofStatus
		inspection.CodeChecked = f.isCoded(l.subject)
		for _, other := range found.looks {
			if l.aspect == flow.BySentinel && other.aspect == flow.ByCode && other.subject == l.subject {
				inspection.Codes = append(inspection.Codes, other.code)
			}
		}
		f.unit.out.Inspections = append(f.unit.out.Inspections, inspection)
	}
	if !f.asserts() {
		f.recordRetries()
	}
}

// isGivenCallError reports whether a caller in the package passes an RPC's error for the parameter.
func (f *function) isGivenCallError(param *ssa.Parameter) bool {
	return slices.ContainsFunc(f.unit.callers[f], func(call ssa.CallInstruction) bool {
		arg := call.Common().Args[slices.Index(f.Params, param)]
		return f.owner(call).at(arg, placeOf(call)).Failures().All(flow.Origin.OffTheWire)
	})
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
	inspection := flow.Inspection{Aspect: l.aspect, At: f.span(l.at.Pos()), Function: f.title(), InTest: f.asserts(), Name: l.name}
	if at := slices.IndexFunc(origins, func(o flow.Origin) bool { return o.Has(flow.Served) && o.Via != nil }); at >= 0 {
		inspection.Handler = origins[at].Via.Callee
	}
	// Only what the error is matters here, not why.
	inspection.Subject = origins.Map(func(o flow.Origin) flow.Origin {
		o.From, o.If, o.Args, o.Guard, o.Via, o.Birth, o.Flags = nil, nil, nil, nil, nil, nil, o.Flags&^flow.Conditional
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
