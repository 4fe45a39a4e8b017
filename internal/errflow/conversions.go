package errflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// recordForLink records what only matters once the whole module is joined.
func (f *function) recordForLink() {
	u := f.unit
	if f.Signature.Recv() != nil && u.returnsTracked(f.Signature) {
		method := flow.Implementation{Key: f.key()}
		for _, result := range f.summarize().Results {
			method.Results = append(method.Results, result.Origins)
		}
		u.out.Methods = append(u.out.Methods, method)
	}
	for instr := range f.instructions {
		if f.isInit() && instr.Pos().IsValid() && u.inTest(instr.Pos()) {
			continue
		}
		switch instr := instr.(type) {
		case *ssa.MakeInterface:
			if !f.isInit() || !u.initialisesTest(instr) {
				u.recordConversion(instr.X.Type(), instr.Type())
			}
		case *ssa.ChangeInterface:
			u.recordConversion(instr.X.Type(), instr.Type())
		case *ssa.ChangeType:
			u.recordConversion(instr.X.Type(), instr.Type())
		case *ssa.TypeAssert:
			u.recordConversion(instr.X.Type(), instr.AssertedType)
		case *ssa.Call:
			f.recordWiring(instr)
		}
	}
}

// initialisesTest reports whether a conversion among the package's initialisers comes from a test file.
func (u *unit) initialisesTest(conversion *ssa.MakeInterface) bool {
	if named := rpc.NamedOf(conversion.X.Type()); named != nil && named.Obj().Pkg() == u.pass.Pkg && u.inTest(named.Obj().Pos()) {
		return true
	}
	return slices.ContainsFunc(referrers(conversion), func(instr ssa.Instruction) bool { return instr.Pos().IsValid() && u.inTest(instr.Pos()) })
}

func (u *unit) recordConversion(from, to types.Type) {
	methods, ok := to.Underlying().(*types.Interface)
	if !ok || methods.Empty() || rpc.IsStandard(rpc.PackageOf(rpc.NameOf(to))) && !u.inModule(rpc.NameOf(to)) || u.isDoubleType(from) {
		return
	}
	conversion := flow.Conversion{From: rpc.NameOf(from), To: rpc.NameOf(to)}
	if conversion.From == conversion.To || u.converted[[2]string{conversion.From, conversion.To}] {
		return
	}
	memo(&u.converted, [2]string{conversion.From, conversion.To}, true)
	if !types.IsInterface(from) {
		conversion.Concrete, conversion.Methods = true, u.methodKeys(from)
	}
	if len(conversion.Methods) > 0 || !conversion.Concrete {
		u.out.Conversions = append(u.out.Conversions, conversion)
	}
}

func (u *unit) recordInterfaces() {
	scope := u.pass.Pkg.Scope()
	for _, name := range scope.Names() {
		if object, ok := scope.Lookup(name).(*types.TypeName); ok && !object.IsAlias() && types.IsInterface(object.Type()) && !u.inTest(object.Pos()) {
			u.out.Interfaces = append(u.out.Interfaces, u.key(object))
		}
	}
}

// methodKeys names the methods of a type that return errors, promoted ones by where they are declared.
func (u *unit) methodKeys(t types.Type) []string {
	var keys []string
	for selection := range types.NewMethodSet(t).Methods() {
		if method := selection.Obj().(*types.Func); u.returnsTracked(method.Signature()) {
			keys = append(keys, u.key(method.Origin()))
		}
	}
	return keys
}
