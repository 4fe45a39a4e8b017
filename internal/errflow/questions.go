package errflow

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// question is what a condition proves about one error, for each of its answers.
type question struct {
	subject ssa.Value
	yes, no flow.Paths
}

type testMemo struct {
	questions map[ssa.Value][]question
	paths     map[cellAt]flow.Paths
	fields    map[fieldRead]ssa.Value
	predicate *flow.Predicate
	asked     bool
}

func ask(subject ssa.Value, test flow.Test) []question {
	test.Holds = true
	return []question{{subject, flow.Only(test), flow.Only(test.Not())}}
}

func negate(questions []question) []question {
	negated := make([]question, len(questions))
	for i, q := range questions {
		negated[i] = question{q.subject, q.no, q.yes}
	}
	return negated
}

// questions returns what a condition proves about errors.
func (f *function) questions(cond ssa.Value) []question {
	cond = f.value(cond)
	if known, ok := f.tests.questions[cond]; ok {
		return known
	}
	memo(&f.tests.questions, cond, nil)
	var found []question
	switch cond := cond.(type) {
	case *ssa.UnOp:
		if cond.Op == token.NOT {
			found = negate(f.questions(cond.X))
		}
	case *ssa.BinOp:
		if found = f.comparison(cond.X, cond.Y); found == nil {
			found = f.comparison(cond.Y, cond.X)
		}
		if found == nil {
			found = f.classification(cond.X, cond.Y)
		}
		if cond.Op == token.NEQ {
			found = negate(found)
		} else if cond.Op != token.EQL {
			found = nil
		}
	case *ssa.Call:
		found = f.callQuestions(cond)
	case *ssa.Extract:
		found = f.okQuestions(cond)
	case *ssa.Lookup:
		found = f.tableQuestions(cond)
	case *ssa.Phi:
		found = f.owner(cond).phiQuestions(cond)
	}
	return memo(&f.tests.questions, cond, found)
}

// phiQuestions covers a condition that was computed with && or ||, or set in branches.
func (f *function) phiQuestions(phi *ssa.Phi) []question {
	var found []question
	for i, value := range phi.Edges {
		edge := place{block: phi.Block().Preds[i], to: phi.Block()}
		asked := f.questions(value)
		if cond, _ := edge.condition(); cond != nil {
			asked = slices.Concat(asked, f.questions(cond))
		}
		for _, q := range asked {
			if !slices.ContainsFunc(found, func(have question) bool { return have.subject == q.subject }) {
				found = append(found, question{subject: q.subject})
			}
		}
	}
	for i := range found {
		q := &found[i]
		for j, value := range phi.Edges {
			before := f.paths(q.subject, place{block: phi.Block().Preds[j], to: phi.Block()})
			q.yes, q.no = q.yes.Or(f.given(before, q.subject, value, true)), q.no.Or(f.given(before, q.subject, value, false))
		}
	}
	return found
}

func (f *function) comparison(left, right ssa.Value) []question {
	if !f.unit.tracked(left.Type()) {
		return nil
	}
	subject, other := f.subjectOf(left), f.subjectOf(right)
	if _, isConstant := subject.(*ssa.Const); isConstant || globalOf(subject) != nil && !isNil(other) {
		return nil
	}
	op := flow.Equal
	if call, ok := subject.(*ssa.Call); ok && rpc.Unwraps(f.targetOf(call).key) && !isNil(other) {
		subject, op = f.subjectOf(call.Call.Args[0]), flow.Is
	}
	if isNil(other) {
		return ask(subject, flow.Test{Op: flow.IsNil})
	}
	if test, ok := f.codeTest(other); ok {
		return ask(subject, test)
	}
	if test, ok := f.sentinelTest(other); ok {
		test.Op = op
		return ask(subject, test)
	}
	return nil
}

// classification covers a constant compared with something that is worked out from an error: a kind, a text or a driver's code.
func (f *function) classification(left, right ssa.Value) []question {
	c, ok := right.(*ssa.Const)
	if !ok || c.Value == nil || isBlank(c) && isBasic(c.Type(), types.IsString) {
		return nil
	}
	var from []ssa.Value
	key := "a class"
	left = f.value(left)
	if field, ok := addressOf(left).(*ssa.FieldAddr); ok {
		from = []ssa.Value{field.X}
	} else if call, ok := tupleOf(left).(*ssa.Call); ok {
		if from = f.targetOf(call).args; f.targetOf(call).givesText() {
			key = flow.TextKey
		}
	}
	at := slices.IndexFunc(from, func(v ssa.Value) bool { return f.unit.isError(v.Type()) })
	if at < 0 {
		return nil
	}
	return ask(f.subjectOf(from[at]), flow.Test{Op: flow.Asks, Key: cmp.Or(rpc.DriverCode(c.Value.ExactString()), key+" "+c.Value.ExactString())})
}

func (f *function) codeTest(v ssa.Value) (flow.Test, bool) {
	c, ok := v.(*ssa.Const)
	switch {
	case !ok || !f.unit.isCode(c.Type()):
		return flow.Test{}, false
	case codeOf(c) == catalog.OK:
		return flow.Test{Op: flow.IsNil}, true
	}
	return flow.Test{Op: flow.CodeIs, Code: codeOf(c), Family: rpc.Describe(c.Type()).Family}, true
}

func (f *function) sentinelTest(v ssa.Value) (flow.Test, bool) {
	if c, ok := v.(*ssa.Const); ok && c.Value != nil {
		return flow.Test{Op: flow.Is, Key: constantKey(c), Plain: isPlainType(c.Type())}, true
	}
	global := globalOf(v)
	if global == nil || global.Object() == nil {
		return flow.Test{}, false
	}
	key, origins := f.unit.sentinel(global)
	return flow.Test{Op: flow.Is, Key: key, Plain: origins.All(flow.OfKind(flow.Plain))}, true
}

func constantKey(c *ssa.Const) string {
	return rpc.Sentinel(rpc.NameOf(c.Type()) + "(" + strings.NewReplacer(".", " ", "/", " ", flow.KeySeparator, " ").Replace(c.Value.ExactString()) + ")")
}

// typeTest asks whether an error is, or has in its chain, a value of type t.
func typeTest(op flow.Op, t types.Type) flow.Test {
	_, isParam := types.Unalias(t).(*types.TypeParam)
	switch described := rpc.Describe(t); {
	case described.Type == rpc.StatusType:
		return flow.Test{Op: flow.HasStatus, Family: described.Family}
	case isParam || !types.IsInterface(t):
		return flow.Test{Op: op, Key: rpc.TypeKey(t), Plain: isPlainType(t)}
	case rpc.MethodOf(t, rpc.StatusMethod) != nil:
		return flow.Test{Op: flow.HasStatus, Family: rpc.GRPC}
	}
	return flow.Test{Op: flow.Asks, Key: rpc.TypeKey(t)}
}

// okQuestions covers the second result of a type assertion, a lookup, FromError and AsType.
func (f *function) okQuestions(ok *ssa.Extract) []question {
	if ok.Index == 0 || !isBasic(ok.Type(), types.IsBoolean) {
		return nil
	}
	switch tuple := ok.Tuple.(type) {
	case *ssa.TypeAssert:
		if subject := f.subjectOf(tuple.X); f.unit.tracked(subject.Type()) {
			return ask(subject, typeTest(flow.Equal, tuple.AssertedType))
		}
	case *ssa.Lookup:
		found := f.tableQuestions(tuple)
		if value := extractOf(tuple, 0); value != nil && f.unit.tracked(value.Type()) {
			found = append(found, negate(ask(value, flow.Test{Op: flow.IsNil}))...)
		}
		return found
	case *ssa.Call:
		switch target := f.targetOf(tuple); target.Role {
		case rpc.Converts:
			isNil, hasStatus := flow.Test{Op: flow.IsNil, Holds: true}, flow.Test{Op: flow.HasStatus, Holds: true, Family: target.Family}
			return []question{{f.subjectOf(target.args[0]), flow.Paths{{isNil}, {isNil.Not(), hasStatus}}, flow.Paths{{isNil.Not(), hasStatus.Not()}}}}
		case rpc.TestsAs:
			return ask(f.subjectOf(target.args[0]), typeTest(flow.Is, tuple.Type().(*types.Tuple).At(0).Type()))
		default:
			return f.callQuestions(tuple)
		}
	}
	return nil
}

func (f *function) callQuestions(call *ssa.Call) []question {
	target := f.targetOf(call)
	switch {
	case target.Role == rpc.TestsIs:
		if test, ok := f.sentinelTest(f.subjectOf(target.args[1])); ok {
			return ask(f.subjectOf(target.args[0]), test)
		}
	case target.Role == rpc.TestsAs && len(target.args) == 2:
		return ask(f.subjectOf(target.args[0]), typeTest(flow.Is, elemOf(operandOf(target.args[1]).Type())))
	case target.Role == rpc.TestsSentinel:
		return ask(f.subjectOf(target.args[0]), flow.Test{Op: flow.Is, Key: target.Sentinel, Plain: true})
	case target.key == "slices.Contains" && f.unit.tracked(target.args[1].Type()):
		values, complete := f.elements(target.args[0])
		return f.oneOf(target.args[1], values, complete)
	case rpc.AssertionOf(target.key) == rpc.Matches:
		if text := f.textOf(target.args); len(text.quoted) == 1 {
			return ask(text.quoted[0], flow.Test{Op: flow.Asks, Key: flow.TextKey + text.constant})
		}
	}
	if predicate := target.predicate(f.unit); predicate != nil && predicate.Index < len(target.args) && call.Call.Signature().Results().Len() == 1 {
		return []question{{f.subjectOf(target.args[predicate.Index]), target.specialize(predicate.True), target.specialize(predicate.False)}}
	}
	// A generic function of an error type and an error can hardly be anything but errors.As.
	if len(target.typeArgs) == 1 && len(target.args) == 1 && f.unit.isError(target.typeArgs[0]) && f.unit.isError(target.args[0].Type()) {
		return ask(f.subjectOf(target.args[0]), typeTest(flow.Is, target.typeArgs[0]))
	}
	if at := slices.IndexFunc(target.args, func(arg ssa.Value) bool { return f.unit.tracked(arg.Type()) }); at >= 0 {
		return ask(f.subjectOf(target.args[at]), flow.Test{Op: flow.Asks, Key: target.key + target.constants()})
	}
	return nil
}
