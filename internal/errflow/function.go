package errflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
)

// captured is added to the index of a free variable, to number it as a parameter of its closure.
const captured = 1000

// function is one function or closure, and all that has been worked out about it.
type function struct {
	*ssa.Function
	unit   *unit
	parent *function
	// made is the instruction that makes this closure, if it captures anything.
	made *ssa.MakeClosure
	// base is the number of its first parameter: those of the functions around it come first.
	base  int
	test  bool
	entry *entry

	progress progress
	// depth is its place in unit.solving, and waitsFor the lowest place whose summary its own rests on.
	depth, waitsFor int
	summary         *flow.Summary
	evaluation

	syntax    syntaxIndex
	cells     cellMemo
	tests     testMemo
	reads     readsMemo
	chains    map[ssa.Value]flow.Chain
	within    map[*ssa.BasicBlock]flow.Reads
	reasons   map[place]*reason
	inspected *inspections
	parts     map[partKey]foundPart
	assigned  *assignments
}

// evaluation is what must be worked out again when a recursive summary changes.
type evaluation struct {
	values map[ssa.Value]flow.Set
	calls  map[*ssa.Call][]flow.Set
	// open are the values being evaluated; partial, those that were cut short by a loop through one of them.
	open    map[ssa.Value]bool
	partial []ssa.Value
	looped  bool
	built   []construction
}

// memo stores a value in a map that is made on first use: most functions never need most maps.
func memo[K comparable, V any](table *map[K]V, key K, value V) V {
	if *table == nil {
		*table = map[K]V{}
	}
	(*table)[key] = value
	return value
}

func (f *function) instructions(yield func(ssa.Instruction) bool) {
	for _, block := range f.Blocks {
		for _, instr := range block.Instrs {
			if !yield(instr) {
				return
			}
		}
	}
}

// nest yields the instructions of the outermost function around f and of all its closures.
func (f *function) nest(yield func(ssa.Instruction) bool) {
	var walk func(*ssa.Function) bool
	walk = func(fn *ssa.Function) bool {
		for _, block := range fn.Blocks {
			if slices.ContainsFunc(block.Instrs, func(instr ssa.Instruction) bool { return !yield(instr) }) {
				return false
			}
		}
		return !slices.ContainsFunc(fn.AnonFuncs, func(closure *ssa.Function) bool { return !walk(closure) })
	}
	walk(f.outermost().Function)
}

func (f *function) outermost() *function {
	for f.parent != nil && !f.parent.isInit() {
		f = f.parent
	}
	return f
}

// isInit reports whether this is the function that initialises the package's variables.
func (f *function) isInit() bool { return f.parent == nil && f.Synthetic != "" }

// owner returns the function that a value or an instruction belongs to. Constants and globals are at home anywhere.
func (f *function) owner(node interface{ Parent() *ssa.Function }) *function {
	if parent := node.Parent(); parent != f.Function {
		if other := f.unit.byValue[parent]; other != nil {
			return other
		}
	}
	return f
}

// returns lists the return statements. The block that runs after a recovered panic has none of its own.
func (f *function) returns() []*ssa.Return {
	var returns []*ssa.Return
	for _, block := range f.Blocks {
		if ret, ok := last(block).(*ssa.Return); ok && block != f.Recover {
			returns = append(returns, ret)
		}
	}
	return returns
}

func last(block *ssa.BasicBlock) ssa.Instruction { return block.Instrs[len(block.Instrs)-1] }

func (f *function) paramIndex(param *ssa.Parameter) int {
	owner := f.owner(param)
	return owner.base + slices.Index(owner.Params, param)
}

// title names the function for a message. A closure goes by the function around it.
func (f *function) title() string {
	if f.outermost().Object() != nil {
		return f.outermost().Object().Name()
	}
	if variable := f.variable(); variable != nil {
		return variable.Name()
	}
	return "package " + f.unit.pass.Pkg.Name()
}

// key names the function across packages. A closure goes by the function around it.
func (f *function) key() string {
	if object := f.outermost().Object(); object != nil {
		return f.unit.key(object)
	}
	if variable := f.variable(); variable != nil {
		return f.unit.key(variable)
	}
	return f.unit.pass.Pkg.Path() + "." + f.Name()
}

// variable returns the package-level variable that the function literal is declared as, or nil.
func (f *function) variable() types.Object {
	root := f.outermost()
	if root.parent == nil {
		return nil
	}
	for _, init := range f.unit.pass.TypesInfo.InitOrder {
		if init.Rhs == root.Syntax() {
			return init.Lhs[0]
		}
	}
	return nil
}
