package errflow

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// part is the part of an error that a value shows.
type part uint8

const (
	noPart part = iota
	textPart
	codePart
	wholeError
)

// partKey and foundPart remember partOf, which would otherwise walk every path through the merges of a large function.
type partKey struct {
	value ssa.Value
	depth int
}

type foundPart struct {
	subject ssa.Value
	part    part
}

func (f *function) partOf(v ssa.Value, depth int) (ssa.Value, part) {
	found, ok := f.parts[partKey{v, depth}]
	if !ok {
		found.subject, found.part = f.findPart(v, depth)
		memo(&f.parts, partKey{v, depth}, found)
	}
	return found.subject, found.part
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
