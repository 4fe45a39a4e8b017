package extract

import (
	"cmp"
	"go/constant"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/schema"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// builder translates one function.
type builder struct {
	*unit
	out    *ir.Func
	syntax *syntaxIndex
	regs   map[ssa.Value]ir.Reg
	// operands are those of each instruction. They get their registers at the end, since a phi can refer forwards.
	operands [][]ssa.Value
	// leaves are the constants, globals and functions that have a register, by their text.
	leaves map[leaf]ir.Reg
}

// buffers are what a finished builder leaves to the next, which saves growing them for each function.
type buffers struct {
	instrs   []ir.Instr
	operands [][]ssa.Value
}

type leaf struct {
	op   ir.Op
	name string
	of   types.Type
}

// emitted stands, among operands, for an instruction that SSA has no counterpart of.
type emitted struct {
	ssa.Value
	reg ir.Reg
}

// function translates a function and its closures, once.
func (u *unit) function(fn *ssa.Function) *ir.Func {
	if known, ok := u.funcs[fn]; ok {
		return known
	}
	out := &ir.Func{
		Key: u.keyOf(fn), Name: titleOf(fn), Package: u.out.Path, At: source.At(u.Fset, fn.Pos()), Sig: u.sigKey(fn.Signature),
		Params: len(fn.FreeVars) + len(fn.Params), Free: len(fn.FreeVars), Results: u.sorts(fn.Signature.Results()),
		Test: u.inTest(fn.Pos()), Method: fn.Signature.Recv() != nil, Exported: fn.Object() != nil && fn.Object().Exported(),
		Generated: u.generated[u.Fset.File(fn.Pos())],
	}
	u.funcs[fn], u.out.Funcs = out, append(u.out.Funcs, out)
	b := u.newBuilder(out, u.indexSyntax(fn.Syntax()))
	for _, free := range fn.FreeVars {
		b.param(free)
	}
	for _, param := range fn.Params {
		b.param(param)
	}
	b.blocks(fn)
	return out
}

func (u *unit) newBuilder(out *ir.Func, syntax *syntaxIndex) *builder {
	b := &builder{unit: u, out: out, syntax: syntax, regs: map[ssa.Value]ir.Reg{}, leaves: map[leaf]ir.Reg{}}
	// The builder of a closure starts while this one works, and takes other buffers.
	if last := len(u.spare) - 1; last >= 0 {
		out.Instrs, b.operands, u.spare = u.spare[last].instrs, u.spare[last].operands, u.spare[:last]
	}
	return b
}

func (u *unit) keyOf(fn *ssa.Function) string {
	if origin := fn.Origin(); origin != nil {
		fn = origin
	}
	switch object := fn.Object(); {
	case fn.Parent() != nil:
		return u.keyOf(fn.Parent()) + fn.Name()[strings.LastIndexByte(fn.Name(), '$'):]
	case strings.Contains(fn.Name(), "$"): // a wrapper, which each package makes for itself
		return u.out.Path + "." + strings.NewReplacer("/", "|", ".", ",").Replace(strings.TrimSuffix(fn.String(), "."+fn.Name())) + "." + fn.Name()
	case object == nil || object.Name() == "init" && fn.Signature.Recv() == nil:
		return u.out.Path + "." + fn.Name()
	default:
		return u.key(object)
	}
}

func titleOf(fn *ssa.Function) string {
	for fn.Parent() != nil {
		fn = fn.Parent()
	}
	name, _, _ := strings.Cut(fn.Name(), "#")
	return strings.TrimSuffix(name, "$bound")
}

func (b *builder) param(v ssa.Value) {
	instr := b.emit(v, ir.Instr{Op: ir.Param, Syntax: &ir.Syntax{Variable: v.Name()}})
	if instr.Has(ir.Message) && strings.HasSuffix(rpc.NameOf(v.Type()), "Request") {
		instr.Flags |= ir.Request
	}
}

// blocks translates a whole body.
func (b *builder) blocks(fn *ssa.Function) {
	order := reversePostorder(fn)
	index := make([]int, len(fn.Blocks))
	for i, block := range order {
		index[block.Index] = i
	}
	indexes := func(blocks []*ssa.BasicBlock) (found []int) {
		for _, block := range blocks {
			found = append(found, index[block.Index])
		}
		return found
	}
	for _, block := range order {
		start, idle := b.next(), b.idlePrints(block)
		for _, instr := range block.Instrs {
			if !slices.Contains(idle, instr) {
				b.instruction(instr)
			}
		}
		b.out.Blocks = append(b.out.Blocks, ir.Block{Start: start, End: b.next(), Preds: indexes(block.Preds), Succs: indexes(block.Succs), Tested: ir.None, Subject: ir.None})
	}
	if fn.Recover != nil {
		b.out.Recover = index[fn.Recover.Index]
	}
	b.finish()
	for branch := range b.out.Ends(ir.If) {
		branch.Block().Subject = branch.Arg(0).Subject()
	}
	b.findGuards(order, index)
	markLoops(b.out.Blocks)
}

func reversePostorder(fn *ssa.Function) []*ssa.BasicBlock {
	var order []*ssa.BasicBlock
	seen := make([]bool, len(fn.Blocks))
	var visit func(*ssa.BasicBlock)
	visit = func(block *ssa.BasicBlock) {
		if block == nil || seen[block.Index] {
			return
		}
		seen[block.Index] = true
		for _, next := range slices.Backward(block.Succs) {
			visit(next)
		}
		order = append(order, block)
	}
	visit(fn.Recover)
	visit(fn.Blocks[0])
	slices.Reverse(order)
	return order
}

// markLoops marks the blocks that can reach themselves.
func markLoops(blocks []ir.Block) {
	for tail, block := range blocks {
		for _, head := range block.Succs {
			if head > tail {
				continue
			}
			seen := map[int]bool{head: true}
			blocks[head].InLoop = true
			for todo := []int{tail}; len(todo) > 0; todo = todo[1:] {
				if !seen[todo[0]] {
					seen[todo[0]], blocks[todo[0]].InLoop = true, true
					todo = append(todo, blocks[todo[0]].Preds...)
				}
			}
		}
	}
}

func (b *builder) next() ir.Reg { return ir.Reg(len(b.out.Instrs)) }

// emit adds an instruction that computes v, which may be nil. The pointer holds until the next one is added.
func (b *builder) emit(v ssa.Value, instr ir.Instr, operands ...ssa.Value) *ir.Instr {
	reg := b.next()
	b.out.Instrs, b.operands = append(b.out.Instrs, instr), append(b.operands, operands)
	if v == nil {
		return &b.out.Instrs[reg]
	}
	b.regs[v] = reg
	tuple, ok := v.Type().(*types.Tuple)
	if !ok {
		b.out.Instrs[reg].Results = 1
		b.typed(reg, v.Type())
		return &b.out.Instrs[reg]
	}
	b.out.Instrs[reg].Results = uint8(min(tuple.Len(), 255))
	for result := range tuple.Variables() {
		b.emit(nil, ir.Instr{Op: ir.Result, Results: 1}, emitted{reg: reg})
		b.typed(b.next()-1, result.Type())
	}
	return &b.out.Instrs[reg]
}

func (b *builder) typed(reg ir.Reg, t types.Type) {
	instr, info := &b.out.Instrs[reg], b.info(t)
	if instr.Sort = info.sort; info.side != rpc.NoSide {
		instr.Side, instr.Family = info.side, info.family
	}
	if info.sort.Tracked() && isContainer(t) {
		instr.Flags |= ir.Container
	}
	if info.sort == ir.Interface && strings.HasPrefix(b.typeKey(t), "io.") {
		instr.Flags |= ir.Relays
	}
	if info.sort >= ir.Carrier && b.wires(t) {
		instr.Flags |= ir.Wires
	}
	if instr.Op == ir.Param && info.sort >= ir.Function {
		instr.Type = b.typeKey(t)
	}
	if info.message {
		instr.Flags |= ir.Message
	}
}

// extra adds an instruction that SSA has no counterpart of, and returns it as an operand.
func (b *builder) extra(t types.Type, instr ir.Instr, operands ...ssa.Value) ssa.Value {
	instr.Results = 1
	b.emit(nil, instr, operands...)
	b.typed(b.next()-1, t)
	return emitted{reg: b.next() - 1}
}

// finish gives the operands their registers. Leaves go after the last block.
func (b *builder) finish() {
	count := 0
	for _, operands := range b.operands {
		count += len(operands)
	}
	args := make([]ir.Reg, 0, count)
	for i := range len(b.operands) {
		start := len(args)
		for _, operand := range b.operands[i] {
			args = append(args, b.reg(operand))
		}
		if len(args) > start {
			b.out.Instrs[i].Args = args[start:len(args):len(args)]
		}
	}
	b.spare, b.out.Instrs = append(b.spare, buffers{b.out.Instrs[:0], b.operands[:0]}), slices.Clone(b.out.Instrs)
}

func (b *builder) reg(v ssa.Value) ir.Reg {
	if extra, ok := v.(emitted); ok {
		return extra.reg
	}
	if reg, ok := b.regs[v]; ok {
		return reg
	}
	instr := b.leaf(v)
	key := leaf{instr.Op, instr.Name, v.Type()}
	if _, ok := b.leaves[key]; !ok {
		b.leaves[key] = b.next()
		b.emit(v, instr)
	}
	return b.leaves[key]
}

func (b *builder) leaf(v ssa.Value) ir.Instr {
	switch v := v.(type) {
	case *ssa.Const:
		return b.constant(v)
	case *ssa.Global:
		instr := ir.Instr{Op: ir.Global, Name: rpc.Sentinel(v.Pkg.Pkg.Path() + "." + v.Name())}
		if b.servesAsConstant(v) {
			instr.Flags |= ir.Fixed
		}
		return instr
	case *ssa.Function:
		return b.closure(v)
	}
	return ir.Instr{Op: ir.Compute}
}

func (b *builder) closure(fn *ssa.Function) ir.Instr {
	if fn.Origin() == nil && len(fn.Blocks) > 0 && (fn.Parent() != nil || fn.Synthetic != "") {
		b.function(fn)
	}
	key := b.keyOf(fn)
	if args := fn.TypeArgs(); len(args) == 1 && fn.Parent() == nil && fn.Signature.Recv() == nil && isError(args[0]) && !rpc.IsStandard(rpc.PackageOf(key)) && rpc.FuncOf(key).Role == rpc.NoRole {
		if _, isParam := args[0].(*types.TypeParam); isParam || b.sort(args[0]) == ir.Fault {
			key = rpc.Instance(key, b.describe(args[0]))
		}
	}
	return ir.Instr{Op: ir.Closure, Name: key, Type: b.sigKey(fn.Signature)}
}

func (b *builder) constant(c *ssa.Const) ir.Instr {
	instr := ir.Instr{Op: ir.Const, Name: "nil"}
	if _, named := types.Unalias(c.Type()).(*types.Named); named {
		instr.Flags |= ir.Named
	}
	switch {
	case c.Value == nil:
	case c.Value.Kind() == constant.String:
		const longest = 400
		text := constant.StringVal(c.Value)
		if len(text) > longest && !strings.Contains(text, "$1") && !strings.Contains(text, "?") && !schema.Defines(text) { // SQL is read to its end
			text = text[:longest] + " …"
		}
		instr.Name = strconv.Quote(text)
	default:
		instr.Name = c.Value.ExactString()
	}
	if b.sort(c.Type()) == ir.Code {
		instr.At = b.rangeOf(b.syntax.writtenAt(cmp.Or(strings.TrimPrefix(instr.Name, "nil"), "0")))
	}
	return instr
}

// servesAsConstant recognises the variables that only stand for a value which Go has no constants for:
// a pattern, an encoding, uuid.Nil, and the names of a generated enum.
func (b *builder) servesAsConstant(global *ssa.Global) bool {
	t := elemOf(global.Type())
	_, isArray := t.Underlying().(*types.Array)
	name, foreign := rpc.NameOf(t), global.Pkg.Pkg != b.Pkg
	ofEnum := strings.HasSuffix(global.Name(), "_name") || strings.HasSuffix(global.Name(), "_value")
	return name == "regexp.Regexp" || strings.HasPrefix(name, "encoding/") || foreign && isArray || ofEnum && (foreign || b.inStub(global.Pos()))
}
