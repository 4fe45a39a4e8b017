package solve

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file finds the error types that only wrap, as fmt.Errorf does. The origin of such an error is that of the one inside:
//
//	return &withStack{cause: err, stack: callers()}

// LookThroughWrappers has origins found inside such errors, unless the name of their type says something.
func (s *Solver) LookThroughWrappers(hasTellingName func(typeKey string) bool) {
	known, asked := map[*value.Value]*value.Value{}, s.typeTests()
	s.walks.wrapped = func(v *value.Value) *value.Value {
		if !v.Is(value.Object) || v.Name != value.ErrorMark || v.Sentinel != "" || s.Method(v.Type, "Unwrap") == nil {
			return nil
		}
		if _, ok := known[v]; !ok {
			if known[v] = nil; !hasTellingName(v.Type) && !s.mayDecideCode(v, asked) {
				inner := s.onlyInner(v)
				known[v] = cmp.Or(s.walks.wrapped(inner), inner)
			}
		}
		return known[v]
	}
}

// onlyInner returns the one error that another unwraps to, or nil.
func (s *Solver) onlyInner(v *value.Value) *value.Value {
	if inner := s.innerErrors(v, "Unwrap"); len(inner) == 1 && len(inner[0]) == 1 && isError(inner[0][0]) {
		return inner[0][0]
	}
	return nil
}

// mayDecideCode reports whether an error has a status, or the program may pick a code by its type or by a constant in it.
func (s *Solver) mayDecideCode(v *value.Value, tests map[string][]*ir.Func) bool {
	hasConstant := slices.ContainsFunc(v.Parts, func(field *value.Value) bool { return field.Is(value.Const) })
	sortsErrors := func(fn *ir.Func) bool { return fn.IsPredicate() || s.picksCode(fn) }
	for typeKey, funcs := range tests {
		iface := s.Type(typeKey)
		isAsked := trimPointer(typeKey) == trimPointer(v.Type) || iface != nil && iface.Interface && asksMoreThanChain(iface) && s.Implements(v.Type, iface)
		if isAsked && (hasConstant || slices.ContainsFunc(funcs, sortsErrors)) {
			return true
		}
	}
	isNumber := func(field *value.Value) bool { _, ok := field.Number(); return ok }
	hasKind := slices.ContainsFunc(v.Parts, isNumber) || s.Method(v.Type, "Is") != nil
	return hasKind && s.IsOwn(rpc.PackageOf(trimPointer(v.Type))) || s.Method(v.Type, rpc.StatusMethod) != nil
}

func asksMoreThanChain(iface *ir.Type) bool {
	return slices.ContainsFunc(iface.Methods, func(m ir.Method) bool { return m.Name != "Error" && !unwraps(m) })
}

// typeTests returns the user's functions that ask whether an error has a type, by that type.
func (s *Solver) typeTests() map[string][]*ir.Func {
	tests := map[string][]*ir.Func{}
	for _, fn := range s.Own {
		if fn.Test {
			continue
		}
		for i := range fn.Instrs {
			switch instr := &fn.Instrs[i]; {
			case instr.Op == ir.Assert && instr.Name != "" && fn.Instrs[instr.Args[0]].Sort == ir.Error:
				tests[instr.Name] = append(tests[instr.Name], fn)
			case instr.Op == ir.Call && instr.Type != "" && rpc.FuncOf(instr.Name).Role == rpc.TestsAs:
				tests[instr.Type] = append(tests[instr.Type], fn)
			}
		}
	}
	return tests
}
