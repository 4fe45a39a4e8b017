// Package ir is a Go package reduced to what bears on errors, as plain data.
//
// It is SSA with fewer instructions. A function is a list of them, and instruction i writes register i. Types are gone:
// a register has only a [Sort], which says whether the analysis follows it. What is left of arithmetic, conversions and
// string handling is one instruction, [Compute], which says what a result is made from and not how.
//
// Nothing here refers to syntax or go/types, so a package can be cached, sent as a fact, and joined with others.
package ir

import (
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Package is one package, or the variant of it that includes its tests.
type Package struct {
	Path string
	// Own marks the user's code, as opposed to a dependency. Main marks a program.
	Own, Main bool
	Imports   []string
	// GRPC is the version of grpc that it is built with, if it uses any.
	GRPC string
	// Services are those that the package declares or can see through its imports.
	Services []rpc.Service
	// Rules are those that validators hold its messages against.
	Rules []rpc.Rule
	Funcs []*Func
	// Types are those that it declares or puts into an interface, and the interfaces that it calls or asserts.
	Types []*Type
}

// Type is a named type, or a pointer to one.
type Type struct {
	Key string // *import/path.Server
	// Declared marks a type of this package, and Test one of its tests.
	Declared, Test, Interface bool
	// Generic marks a type with parameters. All its instances have one key.
	Generic bool
	Methods []Method
	// Mentions are the packages whose types are in the methods of an interface, but for the standard library.
	// Whatever implements it must import them.
	Mentions []string
}

// Method is one member of a type's method set.
type Method struct {
	Name string
	// Sig stands for the signature. It is empty if that has type parameters.
	Sig string
	// Returns is the sort of its last result.
	Returns Sort
	// Func is the key of the function. It is empty in an interface, and for a method of an embedded one.
	Func string
	// Through are the keys of the embedded fields that lead to the receiver.
	Through []string
}

// Func is a function, a closure, or the initialiser of a package-level variable.
type Func struct {
	Key     string // import/path.Server.Pay, and for a closure import/path.Server.Pay$1
	Name    string // for messages: Pay
	Package string
	At      source.Pos
	// Sig stands for the signature without the receiver, as in [Method].
	Sig string
	// Params counts the first instructions, which are parameters. Those of a closure start with the Free variables
	// that it captures, and those of a method with the receiver, so a call of either is an ordinary call.
	Params, Free int
	Results      []Sort
	// Test marks a test, or a helper in a file that imports a test library.
	Test, Method, Exported, Initialiser bool
	// Generated marks a function in a file that is not to be edited.
	Generated bool
	// Unmodelled says why the instructions do not tell all that the function does.
	Unmodelled string

	// Serves lists the RPCs of a handler, and Role says what else has its errors sent to a client.
	Serves []Served
	Role   rpc.Shape

	Instrs []Instr
	// Blocks are in reverse postorder. A function of generated stubs has none.
	Blocks []Block
	Guards []Guard
	// Recover is the block that runs after a recovered panic, or 0.
	Recover int
}

// Served is one RPC of a handler. The service is empty if its package is out of sight.
type Served struct {
	Service, Interface string
	Family             rpc.Family
	Method             rpc.Method
}

// Block is the instructions from Start up to End. The last one jumps, branches, returns or panics.
type Block struct {
	Start, End   Reg
	Preds, Succs []int
	// Idom is the immediate dominator.
	Idom int
	// Guard is the index of the block's guard, plus 1.
	Guard int
	// Tested is the nearest error that was tested on the way here, and not found nil. It is None if there is none.
	Tested Reg
	// Subject is the error that the block's own branch is about, or None.
	Subject Reg
	InLoop  bool
}

// Guard is the condition that leads to a block: all the operands of its && and ||, innermost first.
type Guard struct {
	Tests []Test
	// Explicit marks the body of an if, an else or a case, as opposed to code that is fallen through to.
	Explicit bool
	// Outer is the index of the explicit guard around this one, plus 1.
	Outer int
}

// Test is one condition and the answer that it gave.
type Test struct {
	Cond  Reg
	Holds bool
	// Subject is the error that it is about, or None.
	Subject Reg
}

// Site is an instruction of a function.
type Site struct {
	Func *Func
	Reg  Reg
}

// Instr returns the instruction.
func (s Site) Instr() *Instr { return &s.Func.Instrs[s.Reg] }

// Arg returns the instruction that computes an operand.
func (s Site) Arg(index int) Site { return Site{s.Func, s.Instr().Args[index]} }

// Valid reports whether s names an instruction.
func (s Site) Valid() bool { return s.Func != nil }

// Span returns the instruction's place, or else its function's.
func (s Site) Span() source.Span {
	if s.Func == nil {
		return source.Span{}
	}
	if at := s.Instr().At; at.Line > 0 {
		return s.Func.Span(at)
	}
	return source.Span{Start: s.Func.At, End: s.Func.At}
}

// Span returns a range of the function's file as a place.
func (f *Func) Span(r Range) source.Span {
	if r.Line == 0 {
		return source.Span{}
	}
	return source.Span{
		Start: source.Pos{File: f.At.File, Line: int(r.Line), Column: int(r.Column)},
		End:   source.Pos{File: f.At.File, Line: int(r.EndLine), Column: int(r.EndColumn)},
	}
}

// Block returns the block of the instruction. Parameters and constants count as part of the first.
func (s Site) Block() *Block { return &s.Func.Blocks[s.Func.BlockOf(s.Reg)] }

// Guard returns the guard of the instruction's block, or nil.
func (s Site) Guard() *Guard {
	if index := s.Block().Guard; index > 0 {
		return &s.Func.Guards[index-1]
	}
	return nil
}

// BlockOf returns the index of the block that holds an instruction.
func (f *Func) BlockOf(reg Reg) int {
	low, high := 0, len(f.Blocks)
	for low < high {
		if middle := (low + high) / 2; f.Blocks[middle].End <= reg {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low % len(f.Blocks)
}

// Outermost returns the key of the declared function that a closure is written in, or else the function's own.
func (f *Func) Outermost() string { return Outermost(f.Key) }

// Outermost is the same for a key.
func Outermost(key string) string {
	outer, _, _ := strings.Cut(key, "$")
	return outer
}

// Sites yields the function's instructions.
func (f *Func) Sites(yield func(Site) bool) {
	for i := range f.Instrs {
		if !yield(Site{f, Reg(i)}) {
			return
		}
	}
}

// Fails reports whether the function's last result is an error.
func (f *Func) Fails() bool { return len(f.Results) > 0 && f.Results[len(f.Results)-1] == Error }

// IsPredicate reports whether the function returns one bool.
func (f *Func) IsPredicate() bool { return len(f.Results) == 1 && f.Results[0] == Bool }

// Last returns the instruction that ends a block: a jump, a branch, a return or a panic.
func (f *Func) Last(block int) Site { return Site{f, f.Blocks[block].End - 1} }

// BlockEnd is Last for the instruction's own block.
func (s Site) BlockEnd() Site { return s.Func.Last(s.Func.BlockOf(s.Reg)) }

// Ends yields the instructions with an operation that ends a block, such as all the returns.
func (f *Func) Ends(op Op) iter.Seq[Site] {
	return func(yield func(Site) bool) {
		for block := range f.Blocks {
			if last := f.Last(block); last.Instr().Op == op && !yield(last) {
				return
			}
		}
	}
}

// Result returns the register that holds a result of the instruction.
func (s Site) Result(index int) Site {
	if s.Instr().Results > 1 {
		s.Reg += 1 + Reg(index)
	}
	return s
}

// CanFail reports whether the last result of an instruction is an error.
func (s Site) CanFail() bool {
	results := int(s.Instr().Results)
	return results > 0 && s.Result(results-1).Instr().Sort == Error
}

// Producer is the inverse of Result.
func (s Site) Producer() (_ Site, index int) {
	if instr := s.Instr(); instr.Op == Result {
		return s.Arg(0), int(s.Reg - instr.Args[0] - 1)
	}
	return s, 0
}

// Plain looks through moves and boxes to the value that they copy.
func (s Site) Plain() Site {
	for s.Instr().Op == Move || s.Instr().Op == Box {
		s = s.Arg(0)
	}
	return s
}

// Root looks through the fields and elements of an address to the variable or the pointer that it starts from.
func (s Site) Root() Site {
	for op := s.Instr().Op; op == FieldAddr || op == IndexAddr || op == Move || op == Slice; op = s.Instr().Op {
		s = s.Arg(0)
	}
	return s
}

// SameShape reports whether two versions of a function differ in nothing but their places.
func (f *Func) SameShape(other *Func) bool {
	a, b := *f, *other
	a.At, b.At, a.Instrs, b.Instrs = source.Pos{}, source.Pos{}, nil, nil
	return reflect.DeepEqual(a, b) && slices.EqualFunc(f.Instrs, other.Instrs, func(x, y Instr) bool {
		x.At, y.At, x.Syntax, y.Syntax = Range{}, Range{}, nil, nil
		return reflect.DeepEqual(x, y)
	})
}
