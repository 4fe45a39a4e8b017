package extract

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// findEntries marks the functions whose errors go to a client: handlers, interceptors and the callbacks of middleware.
func (u *unit) findEntries() {
	scope := u.Pkg.Scope()
	services := u.nameableServices()
	for _, name := range scope.Names() {
		if object, ok := scope.Lookup(name).(*types.TypeName); ok && !object.IsAlias() && !types.IsInterface(object.Type()) && !u.inStub(object.Pos()) {
			u.findHandlers(types.NewPointer(object.Type()), services)
		}
	}
	for fn, out := range u.funcs {
		if len(out.Serves) == 0 && out.Fails() && out.Role.Type == rpc.OtherType {
			u.findByShape(fn, out, services)
		}
		for _, block := range fn.Blocks {
			for _, instr := range block.Instrs {
				u.findCallback(instr)
			}
		}
	}
}

// service is a service whose interface the package can name.
type service struct {
	rpc.Service
	handler *types.Interface
}

func (u *unit) nameableServices() (services []service) {
	for _, home := range append([]*types.Package{u.Pkg}, u.Pkg.Imports()...) {
		for _, declared := range u.out.Services {
			if object := home.Scope().Lookup(rpc.LastName(declared.Interface)); object != nil && rpc.PackageOf(declared.Interface) == home.Path() {
				if handler, ok := object.Type().Underlying().(*types.Interface); ok {
					services = append(services, service{declared, handler})
				}
			}
		}
	}
	return services
}

func (u *unit) findHandlers(t types.Type, services []service) {
	for _, s := range services {
		if len(s.Methods) == 0 || rpc.MethodOf(t, s.Methods[0].GoName) == nil || !types.Implements(t, s.handler) {
			continue
		}
		for _, method := range s.Methods {
			object := rpc.MethodOf(t, method.GoName)
			if object == nil || object.Pkg() != u.Pkg {
				continue
			}
			served := ir.Served{Service: s.Name, Interface: s.Interface, Family: s.Family, Method: method}
			if out := u.funcs[u.program.FuncValue(object.Origin())]; out != nil && !slices.Contains(out.Serves, served) {
				out.Serves = append(out.Serves, served)
			}
		}
	}
}

// findByShape recognises interceptors, and the handlers of connect, which need not import their service.
// The indexes in a role count all parameters, free variables and receiver included.
func (u *unit) findByShape(fn *ssa.Function, out *ir.Func, services []service) {
	sig := fn.Signature
	shape, intercepts := rpc.Interceptor(sig)
	if !intercepts && fn.Parent() != nil {
		shape, intercepts = rpc.Wrapper(fn.Parent().Signature)
		intercepts, shape.Next = intercepts && types.Identical(sig, fn.Parent().Signature.Results().At(0).Type().Underlying()), -1
	}
	switch {
	case fn.Synthetic != "":
	case intercepts:
		for _, index := range []*int{&shape.Next, &shape.Request} {
			if *index >= 0 {
				*index += out.Params - sig.Params().Len()
			}
		}
		out.Role = shape
	case sig.Recv() == nil || !out.Exported:
	case fn.Name() == rpc.AuthOverride:
		out.Role = rpc.Shape{Named: rpc.Named{Type: rpc.AuthCallback, Family: rpc.GRPC}, Next: -1, Request: -1}
	default:
		family, streaming := rpc.HandlerByShape(sig)
		method := rpc.Method{GoName: fn.Name(), Request: rpc.RequestOf(sig), Streaming: streaming}
		// Where the interface of the RPC is in sight, only its implementations are handlers.
		if family != rpc.NoFamily && !slices.ContainsFunc(services, func(s service) bool { return s.Family == family && s.Has(method) }) {
			out.Serves = []ir.Served{{Family: family, Method: method}}
		}
	}
}

// findCallback recognises a function that is converted to the type of a middleware's callback.
func (u *unit) findCallback(instr ssa.Instruction) {
	change, ok := instr.(*ssa.ChangeType)
	if !ok {
		return
	}
	named := rpc.Describe(change.Type())
	if named.Type != rpc.AuthCallback && named.Type != rpc.RecoveryCallback {
		return
	}
	fn, _ := change.X.(*ssa.Function)
	if closure, ok := change.X.(*ssa.MakeClosure); ok {
		if fn = closure.Fn.(*ssa.Function); fn.Object() != nil {
			fn = u.program.FuncValue(fn.Object().(*types.Func))
		}
	}
	if out := u.funcs[fn]; out != nil {
		out.Role = rpc.Shape{Named: named, Next: -1, Request: -1}
	}
}
