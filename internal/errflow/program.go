package errflow

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// index is what one walk over the package's instructions finds.
type index struct {
	stubs, suites map[*token.File]bool
	// callers are the static calls of each function, outside tests.
	callers map[*function][]ssa.CallInstruction
	// globals are the stores to each package-level variable; changed marks those that are written after initialisation.
	globals map[*ssa.Global][]*ssa.Store
	changed map[*ssa.Global]bool
	// fields are the stores to each field that can hold interceptors.
	fields map[*types.Var][]*ssa.Store
	// recoded are the fields that hold a code and are set after their struct is made.
	recoded map[*types.Var]bool
	doubles map[*types.Package]bool
	// converted are the conversions recorded so far.
	converted map[[2]string]bool
}

// build makes the SSA of the package. Generated stubs are large and known by their shape, so their bodies are left out.
func (u *unit) build() {
	pass := u.pass
	program := ssa.NewProgram(pass.Fset, 0)
	createImports(program, pass.Pkg, pass.TypesInfo)
	info := *pass.TypesInfo
	info.InitOrder = slices.DeleteFunc(slices.Clone(info.InitOrder), func(init *types.Initializer) bool { return u.inStub(init.Rhs.Pos()) })
	info.FileVersions = map[*ast.File]string{}
	files := make([]*ast.File, len(pass.Files))
	for i, file := range pass.Files {
		files[i] = u.pruned(file)
		info.FileVersions[files[i]] = pass.TypesInfo.FileVersions[file]
	}
	u.ssa = program.CreatePackage(pass.Pkg, files, &info, false)
	u.ssa.Build()

	u.add(u.ssa.Func("init"), nil)
	for _, file := range files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && decl.Body != nil {
				if object, ok := info.Defs[decl.Name].(*types.Func); ok {
					u.add(program.FuncValue(object), nil)
				}
			}
		}
	}
	u.buildIndex()
	u.findSuites()
}

// pruned returns a copy of the file without the bodies that the analysis has no use for.
func (u *unit) pruned(file *ast.File) *ast.File {
	kept := *file
	kept.Decls = slices.Clone(file.Decls)
	stub := u.inStub(file.Package)
	for i, decl := range kept.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok && decl.Body != nil && (stub || !u.needsBody(decl)) {
			bare := *decl
			bare.Body = nil
			kept.Decls[i] = &bare
		}
	}
	return &kept
}

func (u *unit) needsBody(decl *ast.FuncDecl) bool {
	object, ok := u.pass.TypesInfo.Defs[decl.Name].(*types.Func)
	if !ok {
		return false
	}
	sig := object.Signature()
	for _, tuple := range []*types.Tuple{sig.Params(), sig.Results()} {
		for variable := range tuple.Variables() {
			if t := variable.Type(); u.tracked(t) || u.isCellType(t) || u.isWiring(t) || u.isCallback(t) {
				return true
			}
		}
	}
	if !u.out.Own {
		return decl.Name.Name == "init"
	}
	if !u.inTest(decl.Pos()) {
		return true
	}
	// A test matters only if it looks at an error's text or code.
	looks := false
	ast.Inspect(decl.Body, func(node ast.Node) bool {
		if call, ok := node.(*ast.CallExpr); ok && !looks {
			looks = u.mayInspect(call)
		}
		return !looks
	})
	return looks
}

func (u *unit) add(fn *ssa.Function, parent *function) {
	if fn == nil || len(fn.Blocks) == 0 {
		return
	}
	f := &function{Function: fn, unit: u, parent: parent, test: u.inTest(fn.Pos())}
	if parent != nil {
		f.base = parent.base + len(parent.Params)
	}
	u.functions, u.byValue[fn] = append(u.functions, f), f
	for _, closure := range fn.AnonFuncs {
		u.add(closure, f)
	}
}

func (u *unit) buildIndex() {
	u.callers, u.fields = map[*function][]ssa.CallInstruction{}, map[*types.Var][]*ssa.Store{}
	u.globals, u.changed = map[*ssa.Global][]*ssa.Store{}, map[*ssa.Global]bool{}
	for _, f := range u.functions {
		for instr := range f.instructions {
			switch instr := instr.(type) {
			case *ssa.MakeClosure:
				if closure := u.byValue[instr.Fn.(*ssa.Function)]; closure != nil {
					closure.made = instr
				}
			case ssa.CallInstruction:
				u.indexCall(f, instr)
			case *ssa.Store:
				u.indexStore(f, instr)
			case *ssa.MapUpdate:
				if global := globalOf(instr.Map); global != nil && !f.test {
					u.changed[global] = true
				}
			}
		}
	}
}

func (u *unit) indexCall(f *function, call ssa.CallInstruction) {
	if f.test {
		return
	}
	if static := call.Common().StaticCallee(); static != nil {
		if callee := u.byValue[originOf(static)]; callee != nil {
			u.callers[callee] = append(u.callers[callee], call)
		}
	}
	for _, arg := range call.Common().Args {
		if global, ok := arg.(*ssa.Global); ok {
			u.changed[global] = true
		}
	}
}

func (u *unit) indexStore(f *function, store *ssa.Store) {
	if f.test {
		return
	}
	switch addr := store.Addr.(type) {
	case *ssa.Global:
		u.globals[addr] = append(u.globals[addr], store)
		u.changed[addr] = u.changed[addr] || !f.isInit()
	case *ssa.FieldAddr:
		made, isNew := addr.X.(*ssa.Alloc)
		switch field := fieldOf(addr.X.Type(), addr.Field); {
		case field == nil:
		case u.isWiring(field.Type()):
			u.fields[field] = append(u.fields[field], store)
		case u.isCode(field.Type()) && (!isNew || made.Comment != "complit"):
			memo(&u.recoded, field, true)
		}
	}
}

func (u *unit) functionOf(object *types.Func) *function {
	if object.Pkg() != u.pass.Pkg {
		return nil
	}
	return u.byValue[u.ssa.Prog.FuncValue(object.Origin())]
}

func (u *unit) inStub(pos token.Pos) bool {
	if u.stubs == nil {
		u.stubs = map[*token.File]bool{}
		for _, file := range u.pass.Files {
			u.stubs[u.pass.Fset.File(file.Package)] = IsStub(file)
		}
	}
	return u.stubs[u.pass.Fset.File(pos)]
}

func (u *unit) inTest(pos token.Pos) bool {
	file := u.pass.Fset.File(pos)
	return file != nil && source.IsTest(file.Name())
}
