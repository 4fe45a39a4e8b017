package errflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rpc"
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

type progress uint8

const (
	unsolved progress = iota
	solving
	provisional
	solved
)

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
	return "package " + f.unit.pass.Pkg.Name()
}

// key names the function across packages. A closure goes by the function around it.
func (f *function) key() string {
	if object := f.outermost().Object(); object != nil {
		return f.unit.key(object)
	}
	return f.unit.pass.Pkg.Path() + "." + f.Name()
}

// summarize solves recursion by strongly connected component: the first function of a cycle
// works all its members out again until its own summary stops growing.
func (f *function) summarize() *flow.Summary {
	const maxRounds = 4
	u := f.unit
	if f.progress != unsolved {
		if top := len(u.solving) - 1; f.progress != solved && top >= 0 {
			u.solving[top].waitsFor = min(u.solving[top].waitsFor, f.waitsFor, f.depth)
		}
		return f.summary
	}
	if f.summary == nil {
		f.summary = f.blankSummary()
	}
	f.progress, f.depth = solving, len(u.solving)
	u.solving = append(u.solving, f)
	mark := len(u.unsettled)
	for round := 1; ; round++ {
		before := size(f.summary)
		f.waitsFor = f.depth + 1
		f.summary = f.solve()
		if f.waitsFor != f.depth || round == maxRounds || round > 1 && size(f.summary) == before {
			break
		}
		for _, member := range append(u.unsettled[mark:], f) {
			member.progress = unsolved
			member.forget()
		}
		f.progress, u.unsettled = solving, u.unsettled[:mark]
	}
	u.solving = u.solving[:f.depth]
	if f.waitsFor < f.depth {
		f.progress, u.unsettled = provisional, append(u.unsettled, f)
		u.solving[f.depth-1].waitsFor = min(u.solving[f.depth-1].waitsFor, f.waitsFor)
		f.depth = f.waitsFor
		return f.summary
	}
	for _, member := range u.unsettled[mark:] {
		member.progress = solved
	}
	f.progress, u.unsettled = solved, u.unsettled[:mark]
	return f.summary
}

func (f *function) forget() {
	f.evaluation = evaluation{open: f.open}
	for _, fn := range f.AnonFuncs {
		if closure := f.unit.byValue[fn]; closure != nil {
			closure.forget()
		}
	}
}

func size(summary *flow.Summary) int {
	total := 0
	for _, result := range summary.Results {
		total += len(result.Origins)
	}
	return total
}

func (f *function) blankSummary() *flow.Summary {
	serves := f.entry != nil && len(f.entry.serves) > 0
	return &flow.Summary{Results: make([]flow.Result, f.Signature.Results().Len()), Handler: serves, Intercepts: f.entry != nil && !serves}
}

func (f *function) solve() *flow.Summary {
	results := f.Signature.Results()
	summary := f.blankSummary()
	returns := f.returns()
	for i := range summary.Results {
		if !f.unit.tracked(results.At(i).Type()) {
			continue
		}
		var origins flow.Set
		for _, ret := range returns {
			origins = origins.Union(f.at(ret.Results[i], placeOf(ret)))
		}
		if f.unit.isError(results.At(i).Type()) {
			origins = origins.Map(forgetSlip).Compact()
		}
		summary.Results[i].Origins = f.markHelpers(origins.DoubtOverlaps())
	}
	for index, cell := range f.outCells() {
		var origins flow.Set
		for _, ret := range returns {
			origins = origins.Union(f.at(f.reaching(cell, ret), placeOf(ret)))
		}
		summary.Outs = append(summary.Outs, flow.Out{Index: index, Origins: origins})
	}
	return summary
}

// forgetSlip makes a nil error an ordinary one: how it came about is judged where it was built.
func forgetSlip(o flow.Origin) flow.Origin {
	if o.Kind == flow.Nil {
		return flow.Origin{From: o.From, Flags: o.Flags & flow.Conditional}
	}
	return o
}

// outCells yields the variables of its caller that the function writes.
func (f *function) outCells() func(func(int, ssa.Value) bool) {
	return func(yield func(int, ssa.Value) bool) {
		for i, param := range f.Params {
			if f.unit.isCellType(param.Type()) && !yield(f.base+i, param) {
				return
			}
		}
		for i, free := range f.FreeVars {
			if f.unit.tracked(elemOf(free.Type())) && f.writes(free) && !yield(captured+i, free) {
				return
			}
		}
	}
}

func elemOf(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// markHelpers flags the origins whose cause only a caller knows: those of a mapper, and of a function that does nothing but fail.
func (f *function) markHelpers(origins flow.Set) flow.Set {
	maps := func(o flow.Origin) bool { return o.Why().Form == flow.Failure && o.From.All(flow.OfKind(flow.Param)) }
	unguarded := func(o flow.Origin) bool { return o.Why().Form == flow.Unguarded && o.Via == nil && o.Birth != nil }
	onlyFails := origins.All(func(o flow.Origin) bool {
		return o.Kind == flow.Param || unguarded(o) || maps(o) || o.Kind == flow.Nil && o.From.All(flow.OfKind(flow.Param))
	})
	return origins.Map(func(o flow.Origin) flow.Origin {
		o.Flags &^= flow.Helper
		made := o.Kind == flow.Plain || o.Kind == flow.Status && o.Family != rpc.NoFamily
		if f.entry == nil && made && o.Via == nil && (maps(o) || onlyFails && unguarded(o)) {
			o.Flags |= flow.Helper
		}
		return o
	})
}
