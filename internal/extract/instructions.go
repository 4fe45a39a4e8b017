package extract

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

func (b *builder) instruction(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.DebugRef:
	case ssa.CallInstruction:
		b.call(instr)
	case *ssa.If:
		b.emit(nil, ir.Instr{Op: ir.If}, instr.Cond)
	case *ssa.Jump:
		b.emit(nil, ir.Instr{Op: ir.Jump})
	case *ssa.Return:
		b.emit(nil, ir.Instr{Op: ir.Return, At: b.at(instr.Pos()), Flags: b.returnFlags(instr.Pos())}, instr.Results...)
	case *ssa.Panic:
		if instr.Pos().IsValid() {
			b.emit(nil, ir.Instr{Op: ir.Panic, At: b.at(instr.Pos())}, instr.X)
		} else { // a check that the compiler adds
			b.emit(nil, ir.Instr{Op: ir.Unreachable})
		}
	case *ssa.RunDefers:
		b.emit(nil, ir.Instr{Op: ir.RunDefers})
	case *ssa.Store:
		b.store(instr.Addr, instr.Val, instr.Pos())
	case *ssa.Send:
		b.store(instr.Chan, instr.X, instr.Pos())
	case *ssa.MapUpdate:
		b.emit(nil, ir.Instr{Op: ir.Update, At: b.at(instr.Pos()), Type: b.storedKey(instr.Value.Type())}, instr.Map, instr.Key, instr.Value)
	case ssa.Value:
		b.value(instr)
	}
}

func (b *builder) store(addr, value ssa.Value, pos token.Pos) {
	b.emit(nil, ir.Instr{Op: ir.Store, At: b.at(pos), Type: b.storedKey(value.Type())}, addr, value)
}

// storedKey lets a load find the stores that could reach it. Those of generic code share the empty key.
func (b *builder) storedKey(t types.Type) string {
	if !b.sort(t).Tracked() {
		return ""
	}
	return b.typeKey(t)
}

func (b *builder) value(v ssa.Value) {
	switch v := v.(type) {
	case *ssa.Extract:
		b.extract(v)
	case *ssa.Phi:
		b.emit(v, ir.Instr{Op: ir.Phi}, v.Edges...)
	case *ssa.BinOp:
		b.binary(v)
	case *ssa.UnOp:
		b.unary(v)
	case *ssa.MakeClosure:
		b.makeClosure(v)
	case *ssa.MakeInterface:
		b.emit(v, b.box(v.X.Type(), v.Type(), v.Pos()), v.X)
	case *ssa.TypeAssert:
		b.assert(v)
	case *ssa.ChangeInterface:
		b.emit(v, ir.Instr{Op: ir.Move, Name: b.typeKey(v.Type())}, v.X)
	case *ssa.ChangeType:
		b.changeType(v)
	case *ssa.Convert:
		b.convert(v)
	case *ssa.Select:
		b.choose(v)
	default:
		if !b.memory(v) {
			b.compute(v)
		}
	}
}

// changeType copies a struct that holds an error field by field, since each type has fields of its own.
func (b *builder) changeType(v *ssa.ChangeType) {
	fields, isStruct := v.Type().Underlying().(*types.Struct)
	_, wasStruct := v.X.Type().Underlying().(*types.Struct)
	holdsError := func(t types.Type) bool { return b.sort(t) == ir.Carrier || b.sort(t) == ir.Fault }
	switch {
	case !isStruct && !wasStruct, !holdsError(v.Type()) && !holdsError(v.X.Type()), b.typeKey(v.Type()) == b.typeKey(v.X.Type()):
		b.emit(v, ir.Instr{Op: ir.Move, Name: b.typeKey(v.Type()), At: b.at(v.Pos())}, v.X)
		return
	case !isStruct || !wasStruct: // the fields of a type parameter are not known
		b.compute(v)
		return
	}
	made := b.extra(types.NewPointer(v.Type()), ir.Instr{Op: ir.Alloc, Name: ir.Struct, Type: b.typeKey(v.Type()), Flags: ir.Literal, At: b.at(v.Pos())})
	for i := range fields.NumFields() {
		t := fields.Field(i).Type()
		address := b.extra(types.NewPointer(t), b.member(ir.FieldAddr, v.Type(), i, v.Pos()), made)
		b.emit(nil, ir.Instr{Op: ir.Store, Type: b.storedKey(t)}, address, b.extra(t, b.member(ir.Field, v.X.Type(), i, v.Pos()), v.X))
	}
	b.emit(v, ir.Instr{Op: ir.Load, Type: b.storedKey(v.Type())}, made)
}

// assert passes over the test for nil that SSA makes of a method value, such as stream.Recv. The solver may have a
// wrapper there that stands for the stream without having its type.
func (b *builder) assert(v *ssa.TypeAssert) {
	if !v.CommaOk && types.Identical(v.AssertedType, v.X.Type()) {
		b.emit(v, ir.Instr{Op: ir.Move, Name: b.typeKey(v.Type())}, v.X)
		return
	}
	b.emit(v, ir.Instr{Op: ir.Assert, Name: b.describe(v.AssertedType), Type: b.typeKey(v.X.Type()), At: b.at(v.Pos())}, v.X)
}

func (b *builder) compute(v ssa.Value) {
	var operands []ssa.Value
	for _, operand := range v.(ssa.Instruction).Operands(nil) {
		if *operand != nil {
			operands = append(operands, *operand)
		}
	}
	b.emit(v, ir.Instr{Op: ir.Compute}, operands...)
}

func (b *builder) memory(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Alloc:
		b.alloc(v)
	case *ssa.MakeSlice:
		if instr := b.emit(v, ir.Instr{Op: ir.Alloc, Name: ir.Made}, v.Len); isScalarList(v.Type()) && instr.Sort == ir.List {
			instr.Sort = ir.Data
		}
	case *ssa.MakeMap:
		b.emit(v, ir.Instr{Op: ir.Alloc, Name: ir.Map, At: b.at(v.Pos())})
	case *ssa.MakeChan:
		b.emit(v, ir.Instr{Op: ir.Alloc, Name: ir.Channel})
	case *ssa.FieldAddr:
		b.emit(v, b.member(ir.FieldAddr, v.X.Type(), v.Field, v.Pos()), v.X)
	case *ssa.Field:
		b.emit(v, b.member(ir.Field, v.X.Type(), v.Field, v.Pos()), v.X)
	case *ssa.IndexAddr:
		b.emit(v, ir.Instr{Op: ir.IndexAddr}, v.X, v.Index)
	case *ssa.Index:
		b.emit(v, ir.Instr{Op: ir.Lookup, Name: ir.Array, Type: b.storedKey(v.Type())}, v.X, v.Index)
	case *ssa.Lookup:
		b.emit(v, ir.Instr{Op: ir.Lookup, Name: ir.Map, At: b.at(v.Pos()), Type: b.storedKey(elemOf(v.X.Type()))}, v.X, v.Index)
	case *ssa.Range:
		b.emit(nil, ir.Instr{Op: ir.Move, Sort: ir.Number, Results: 1}, zero())
		b.regs[v] = b.next() - 1
	case *ssa.Next:
		over := v.Iter.(*ssa.Range).X
		b.emit(v, ir.Instr{Op: ir.Next, Type: b.storedKey(elemOf(over.Type()))}, v.Iter, over)
	case *ssa.Slice:
		b.slice(v)
	default:
		return false
	}
	return true
}

func zero() ssa.Value { return ssa.NewConst(nil, types.Typ[types.Int]) }

func (b *builder) member(op ir.Op, of types.Type, index int, pos token.Pos) ir.Instr {
	field, key := b.field(of, index)
	instr := ir.Instr{Op: op, Name: key, At: b.at(pos)}
	if field != nil && rpc.NamedOf(field.Type()) != nil {
		instr.Flags |= ir.Named
	}
	return instr
}

func (b *builder) alloc(v *ssa.Alloc) {
	t := elemOf(v.Type())
	instr := ir.Instr{Op: ir.Alloc, Name: ir.Variable, At: b.at(v.Pos())}
	switch form := t.Underlying().(type) {
	case *types.Struct:
		instr.Name = ir.Struct
	case *types.Array:
		instr.Name, instr.Type = ir.Array, strconv.FormatInt(form.Len(), 10)
	}
	if instr.Name != ir.Array && b.sort(t).Tracked() || b.info(t).message {
		instr.Type = b.typeKey(t)
	}
	switch v.Comment {
	case "complit", "slicelit":
		instr.Flags |= ir.Literal
	case "varargs":
		instr.Flags |= ir.Variadic
	}
	b.emit(v, instr)
}

func (b *builder) slice(v *ssa.Slice) {
	made, _ := v.X.(*ssa.Alloc)
	high, _ := v.High.(*ssa.Const)
	switch {
	case made != nil && made.Comment == "makeslice" && high != nil: // make with a constant capacity
		b.emit(v, ir.Instr{Op: ir.Alloc, Name: ir.Made}, high)
	case v.Low == nil && v.High == nil:
		b.emit(v, ir.Instr{Op: ir.Move}, v.X)
	default:
		b.emit(v, ir.Instr{Op: ir.Slice}, v.X)
	}
}

func (b *builder) box(t, to types.Type, pos token.Pos) ir.Instr {
	instr := ir.Instr{Op: ir.Box, Name: b.typeKey(t), Type: b.typeKey(to), At: b.at(pos)}
	info := b.info(t)
	if info.message {
		instr.Details = rpc.DetailOf(t)
	}
	// What goes into the empty interface can come out as another, so its methods matter too.
	if named := rpc.NamedOf(t); b.sort(to) != ir.Any || named != nil && (info.sort.Tracked() || !info.message && !isStandard(named.Obj().Pkg(), b.Pkg)) {
		b.describe(t)
	} else if info.sort == ir.Carrier && isError(elemOf(t)) { // the target of errors.As
		b.describe(elemOf(t))
	}
	return instr
}

func (b *builder) convert(v *ssa.Convert) {
	from, isBasic := v.X.Type().Underlying().(*types.Basic)
	to, toBasic := v.Type().Underlying().(*types.Basic)
	if isBasic && toBasic && basicSort(from) == basicSort(to) {
		b.emit(v, ir.Instr{Op: ir.Move, Name: b.typeKey(v.Type()), At: b.at(v.Pos())}, v.X)
	} else {
		b.compute(v)
	}
}

func (b *builder) makeClosure(v *ssa.MakeClosure) {
	fn := v.Fn.(*ssa.Function)
	// A method value is the method with its receiver as the first parameter.
	if method, ok := fn.Object().(*types.Func); ok && fn.Synthetic != "" && types.Identical(v.Bindings[0].Type(), method.Signature().Recv().Type()) && !types.IsInterface(v.Bindings[0].Type()) {
		b.emit(v, ir.Instr{Op: ir.Closure, Name: b.key(method), Type: b.sigKey(fn.Signature)}, v.Bindings...)
		return
	}
	b.emit(v, b.closure(fn), v.Bindings...)
}

func (b *builder) unary(v *ssa.UnOp) {
	switch v.Op {
	case token.MUL, token.ARROW:
		instr := ir.Instr{Op: ir.Load, At: b.at(v.Pos()), Type: b.storedKey(elemOf(v.X.Type()))}
		if v.Op == token.ARROW {
			instr.Name = ir.Channel
		}
		if addr, ok := v.X.(*ssa.FieldAddr); ok && instr.At.Line == 0 {
			instr.At = b.at(addr.Pos())
		}
		b.emit(v, instr, v.X)
	case token.NOT:
		b.emit(v, ir.Instr{Op: ir.Not}, v.X)
	default:
		b.compute(v)
	}
}

func (b *builder) binary(v *ssa.BinOp) {
	switch v.Op {
	case token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
		instr := ir.Instr{Op: ir.Compare, Name: v.Op.String(), At: b.at(v.Pos())}
		if expr, ok := b.syntax.nodes[v.Pos()].(*ast.BinaryExpr); ok && b.sort(v.X.Type()) == ir.Error && b.localName(expr.X) != "" && !isNil(v.Y) {
			instr.Syntax = &ir.Syntax{Variable: b.localName(expr.X)}
		}
		b.emit(v, instr, v.X, v.Y)
	default:
		if limit := limitOf(v); limit != nil {
			b.emit(v, ir.Instr{Op: ir.Step}, v.X, limit)
		} else {
			b.emit(v, ir.Instr{Op: ir.Compute, Name: v.Op.String()}, v.X, v.Y)
		}
	}
}

// limitOf recognises the i+1 of a loop that tests i < len(list), as a range loop does, and returns that length.
func limitOf(sum *ssa.BinOp) ssa.Value {
	one, _ := sum.Y.(*ssa.Const)
	if _, counts := sum.X.(*ssa.Phi); !counts || sum.Op != token.ADD || one == nil || one.Value == nil || one.Value.String() != "1" {
		return nil
	}
	for _, use := range slices.Concat(*sum.Referrers(), *sum.X.Referrers()) {
		if test, ok := use.(*ssa.BinOp); ok && test.Op == token.LSS {
			length, isCall := test.Y.(*ssa.Call)
			if isCall && length.Call.Value.Name() == "len" && precedes(length, sum) || test.Block().Comment == "rangeindex.loop" {
				return test.Y
			}
		}
	}
	return nil
}

// precedes reports whether one instruction has always run when another does.
func precedes(first, second ssa.Instruction) bool {
	if block := first.Block(); block == second.Block() {
		return slices.Index(block.Instrs, first) < slices.Index(block.Instrs, second)
	}
	return first.Block().Dominates(second.Block())
}

// choose translates a select. What a case receives is loaded where the case uses it.
func (b *builder) choose(v *ssa.Select) {
	var channels []ssa.Value
	for _, state := range v.States {
		if channels = append(channels, state.Chan); state.Send != nil {
			b.store(state.Chan, state.Send, state.Pos)
		}
	}
	b.emit(nil, ir.Instr{Op: ir.Select, Sort: ir.Number, Results: 1}, channels...)
	b.regs[v] = b.next() - 1
}

func (b *builder) extract(v *ssa.Extract) {
	choice, ok := v.Tuple.(*ssa.Select)
	switch {
	case !ok:
		b.regs[v] = b.regs[v.Tuple] + 1 + ir.Reg(v.Index)
	case v.Index == 0:
		b.regs[v] = b.regs[choice]
	case v.Index == 1:
		b.emit(v, ir.Instr{Op: ir.Compute}, choice)
	default:
		receives := slices.DeleteFunc(slices.Clone(choice.States), func(state *ssa.SelectState) bool { return state.Send != nil })
		state := receives[v.Index-2]
		b.emit(v, ir.Instr{Op: ir.Load, Name: ir.Channel, At: b.at(state.Pos), Type: b.storedKey(v.Type())}, state.Chan)
	}
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}
