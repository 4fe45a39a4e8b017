package errflow

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// A cell is a variable that go/ssa leaves in memory: a named result of a function that defers, a captured variable,
// or what a *error points to. This file puts cells into SSA form on demand, with three more kinds of value.

// content is the value of a cell that no single instruction computes.
type content struct {
	cell  ssa.Value
	block *ssa.BasicBlock
	kind  contentKind
	// at is the call, go or RunDefers that may rewrite the cell.
	at ssa.Instruction
}

type contentKind uint8

const (
	incoming  contentKind = iota // what the caller left in it
	merged                       // one value for each edge into block
	rewritten                    // what other functions made of it
)

func (c *content) Name() string                  { return c.cell.Name() }
func (c *content) String() string                { return "content of " + c.cell.Name() }
func (c *content) Type() types.Type              { return elemOf(c.cell.Type()) }
func (c *content) Parent() *ssa.Function         { return c.block.Parent() }
func (c *content) Referrers() *[]ssa.Instruction { return nil }
func (c *content) Pos() token.Pos                { return c.cell.Pos() }
func (c *content) Block() *ssa.BasicBlock        { return c.block }

type cellMemo struct {
	contents map[content]*content
	onEntry  map[cellAt]ssa.Value
	loads    map[ssa.Value]ssa.Value
	writers  map[ssa.Value]*writers
}

type cellAt struct {
	cell  ssa.Value
	block *ssa.BasicBlock
}

// writers are the ways in which a cell changes, besides the function's own stores.
type writers struct {
	// calls are given the cell's address, or a closure that writes it. deferred ones run at each return.
	calls    []ssa.Instruction
	deferred []*ssa.Defer
	// escapes marks a cell that can change at any time.
	escapes bool
}

func (f *function) content(c content) *content {
	if known, ok := f.cells.contents[c]; ok {
		return known
	}
	return memo(&f.cells.contents, c, &c)
}

func (f *function) isCell(addr ssa.Value) bool {
	switch addr := addr.(type) {
	case *ssa.Alloc:
		_, isStruct := elemOf(addr.Type()).Underlying().(*types.Struct)
		_, isArray := elemOf(addr.Type()).Underlying().(*types.Array)
		return !isStruct && !isArray
	case *ssa.FreeVar:
		return true
	case *ssa.Parameter:
		return f.unit.isCellType(addr.Type())
	}
	return false
}

// value looks through loads of cells to the value that was stored.
func (f *function) value(v ssa.Value) ssa.Value {
	for addressOf(v) != nil {
		owner := f.owner(v)
		loaded, ok := owner.cells.loads[v]
		if !ok {
			memo(&owner.cells.loads, v, v)
			if addr := owner.value(addressOf(v)); owner.isCell(addr) && !owner.writersOf(addr).escapes {
				loaded = memo(&owner.cells.loads, v, owner.reaching(addr, v.(ssa.Instruction)))
			}
		}
		if loaded == nil || loaded == v {
			break
		}
		v = loaded
	}
	return v
}

// reaching returns the cell's value just before an instruction.
func (f *function) reaching(cell ssa.Value, before ssa.Instruction) ssa.Value {
	if final := f.finalValue(cell); final != nil {
		return final
	}
	block := before.Block()
	found := f.storedIn(cell, block, slices.Index(block.Instrs, before))
	if c, ok := found.(*content); ok && c.kind == merged {
		if only := f.onlyValue(c); only != nil {
			return only
		}
	}
	return found
}

// finalValue returns the value of a captured variable that is set once, where it is declared.
func (f *function) finalValue(cell ssa.Value) ssa.Value {
	if _, ok := cell.(*ssa.FreeVar); !ok {
		return nil
	}
	root, ok := f.rootOf(cell).(*ssa.Alloc)
	if !ok {
		return nil
	}
	var stores []*ssa.Store
	for _, instr := range referrers(root) {
		if store, ok := instr.(*ssa.Store); ok && store.Addr == root {
			stores = append(stores, store)
		}
	}
	others := f.owner(root).writersOf(root)
	if len(stores) != 1 || stores[0].Block() != root.Block() || others.escapes || len(others.calls)+len(others.deferred) > 0 {
		return nil
	}
	return stores[0].Val
}

// rootOf follows a captured variable to its declaration.
func (f *function) rootOf(cell ssa.Value) ssa.Value {
	for {
		free, ok := cell.(*ssa.FreeVar)
		if !ok || f.owner(free).made == nil {
			return cell
		}
		owner := f.owner(free)
		cell = owner.made.Bindings[slices.Index(owner.FreeVars, free)]
	}
}

// storedIn returns the cell's value after the first count instructions of a block.
func (f *function) storedIn(cell ssa.Value, block *ssa.BasicBlock, count int) ssa.Value {
	others := f.writersOf(cell)
	for _, instr := range slices.Backward(block.Instrs[:count]) {
		switch instr := instr.(type) {
		case *ssa.Store:
			if instr.Addr == cell || addressOf(instr.Addr) != nil && f.unit.isCellType(instr.Addr.Type()) && f.value(instr.Addr) == cell {
				return instr.Val
			}
		case *ssa.Alloc:
			if instr == cell {
				return ssa.NewConst(nil, elemOf(cell.Type()))
			}
		case *ssa.RunDefers:
			if len(others.deferred) > 0 {
				return f.content(content{cell, block, rewritten, instr})
			}
		case *ssa.Call, *ssa.Go:
			if !slices.Contains(others.calls, instr) {
				continue
			}
			// What errors.As finds is, for our purposes, the error that it was given.
			if call, ok := instr.(*ssa.Call); ok && f.targetOf(call).Role == rpc.TestsAs {
				return call.Call.Args[0]
			}
			return f.content(content{cell, block, rewritten, instr})
		}
	}
	if known, ok := f.cells.onEntry[cellAt{cell, block}]; ok {
		return known
	}
	var found ssa.Value
	switch len(block.Preds) {
	case 0:
		found = f.content(content{cell: cell, block: block, kind: incoming})
	case 1:
		found = f.storedIn(cell, block.Preds[0], len(block.Preds[0].Instrs))
	default:
		found = f.content(content{cell: cell, block: block, kind: merged})
	}
	return memo(&f.cells.onEntry, cellAt{cell, block}, found)
}

// edges returns the values that meet in a phi or a merged cell, one for each edge into its block.
func (f *function) edges(v ssa.Value) ([]ssa.Value, *ssa.BasicBlock) {
	if phi, ok := v.(*ssa.Phi); ok {
		return phi.Edges, phi.Block()
	}
	c, ok := v.(*content)
	if !ok || c.kind != merged {
		return nil, nil
	}
	values := make([]ssa.Value, len(c.block.Preds))
	for i, pred := range c.block.Preds {
		values[i] = f.owner(c).storedIn(c.cell, pred, len(pred.Instrs))
	}
	return values, c.block
}

// onlyValue returns the one value that reaches a merge on all its edges, or nil.
func (f *function) onlyValue(merge *content) ssa.Value {
	if known, ok := f.cells.loads[merge]; ok {
		return known
	}
	var only ssa.Value
	seen := map[ssa.Value]bool{merge: true}
	for todo := []ssa.Value{merge}; len(todo) > 0; todo = todo[1:] {
		values, _ := f.edges(todo[0])
		for _, value := range values {
			if known := f.cells.loads[value]; known != nil {
				value = known
			}
			c, ok := value.(*content)
			switch {
			case ok && c.kind == merged:
				if !seen[c] {
					seen[c], todo = true, append(todo, c)
				}
			case only == nil || only == value:
				only = value
			default:
				return memo(&f.cells.loads, ssa.Value(merge), nil)
			}
		}
	}
	return memo(&f.cells.loads, ssa.Value(merge), only)
}

func (f *function) writersOf(cell ssa.Value) *writers {
	if known, ok := f.cells.writers[cell]; ok {
		return known
	}
	found := memo(&f.cells.writers, cell, &writers{})
	var use func(of ssa.Value)
	use = func(of ssa.Value) {
		for _, instr := range referrers(of) {
			switch instr := instr.(type) {
			case *ssa.UnOp, *ssa.DebugRef, *ssa.BinOp, *ssa.FieldAddr, *ssa.IndexAddr:
			case *ssa.Store:
				found.escapes = found.escapes || instr.Val == of
			case *ssa.Defer:
				found.deferred = append(found.deferred, instr)
			case *ssa.Call, *ssa.Go:
				found.calls = append(found.calls, instr)
			case *ssa.MakeInterface, *ssa.ChangeType:
				use(instr.(ssa.Value))
			case *ssa.MakeClosure:
				closure := f.unit.byValue[instr.Fn.(*ssa.Function)]
				if of != cell || closure == nil || closure.writes(closure.FreeVars[slices.Index(instr.Bindings, cell)]) {
					use(instr)
				}
			default:
				found.escapes = true
			}
		}
	}
	if cell.Parent() == f.Function {
		use(cell)
	}
	return found
}

// writes reports whether the function may change a cell that it was given.
func (f *function) writes(cell ssa.Value) bool {
	others := f.writersOf(cell)
	return others.escapes || len(others.calls)+len(others.deferred) > 0 ||
		slices.ContainsFunc(referrers(cell), func(instr ssa.Instruction) bool {
			_, stores := instr.(*ssa.Store)
			return stores
		})
}

// allStores returns every value that any function stores in a variable, whatever the order.
func (f *function) allStores(cell ssa.Value) []ssa.Value {
	var values []ssa.Value
	var collect func(of ssa.Value)
	collect = func(of ssa.Value) {
		for _, instr := range referrers(of) {
			switch instr := instr.(type) {
			case *ssa.Store:
				if instr.Addr == of {
					values = append(values, instr.Val)
				}
			case *ssa.MakeClosure:
				collect(instr.Fn.(*ssa.Function).FreeVars[slices.Index(instr.Bindings, of)])
			}
		}
	}
	collect(f.rootOf(cell))
	return values
}

// sources returns the values that v may be a copy of, whatever the order of assignments.
func (f *function) sources(v ssa.Value) []ssa.Value {
	var found []ssa.Value
	seen := map[ssa.Value]bool{}
	for todo := []ssa.Value{v}; len(todo) > 0; todo = todo[1:] {
		next := todo[0]
		if seen[next] {
			continue
		}
		seen[next] = true
		switch next := next.(type) {
		case *ssa.Phi:
			todo = append(todo, next.Edges...)
		case *ssa.ChangeType:
			todo = append(todo, next.X)
		case *ssa.Slice:
			todo = append(todo, next.X)
		default:
			if root, ok := f.rootOf(addressOf(next)).(*ssa.Alloc); ok && f.isCell(root) {
				todo = append(todo, f.allStores(root)...)
			} else {
				found = append(found, f.rootOf(next))
			}
		}
	}
	return found
}
