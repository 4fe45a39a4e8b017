package extract

import (
	"go/types"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// wires reports whether a type is a server, an option or an interceptor, or mentions one. The rest of what a main
// function builds has no bearing on a server's chain.
func (u *unit) wires(t types.Type) bool {
	info := u.info(t)
	if !info.asked {
		info.asked = true
		info.wires = info.sort >= ir.Carrier && u.mentionsWiring(t)
	}
	return info.wires
}

func (u *unit) mentionsWiring(t types.Type) bool {
	if named := rpc.NamedOf(t); named != nil && named.Obj().Pkg() != nil {
		switch kind := rpc.Describe(t).Type; {
		case kind == rpc.AnyInterceptor || kind == rpc.UnaryMiddleware || kind == rpc.Option || kind == rpc.Server || u.key(named.Obj()) == rpc.GRPCPath+".DialOption":
			return true
		case rpc.IsModelled(named.Obj().Pkg().Path()) || isStandard(named.Obj().Pkg(), u.Pkg):
			return u.sort(t) == ir.Function && !isStandard(named.Obj().Pkg(), u.Pkg)
		}
	}
	var parts []*types.Var
	switch form := t.Underlying().(type) {
	case *types.Signature:
		parts = slices.AppendSeq(slices.Collect(form.Params().Variables()), form.Results().Variables())
	case *types.Struct:
		parts = slices.Collect(form.Fields())
	case *types.Interface:
		return slices.ContainsFunc(slices.Collect(form.Methods()), func(method *types.Func) bool { return u.wires(method.Type()) })
	default:
		return elemOf(t) != t && u.wires(elemOf(t))
	}
	return slices.ContainsFunc(parts, func(part *types.Var) bool { return u.wires(part.Type()) })
}
