package inspect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Source is all that an error can be when it is not nil.
type Source struct {
	// Remote are the errors of RPCs and of streams, and Local those that are made on this side.
	Remote, Local []*solve.Failure
	// Proven says that one of Remote has passed the gate. Unknown says that there are errors which could not be followed.
	Proven, Unknown bool
	// Name names the first remote call, as in shopv1.ShopClient.Pay.
	Name string
}

// All returns the remote errors and the local ones.
func (s *Source) All() []*solve.Failure { return slices.Concat(s.Remote, s.Local) }

// OnlyRemote reports whether the error is an RPC's and nothing else.
func (s *Source) OnlyRemote() bool { return s.Proven && len(s.Local) == 0 }

// RemoteIn returns the link of an error's chain that came over the wire, or nil.
func RemoteIn(err *value.Value) *value.Value {
	return err.Find(func(link *value.Value) bool { return link.Is(value.Remote, value.Transport) })
}

// Source asks the solver what an error can be.
func (in *Inspector) Source(subject ir.Site) *Source {
	source := in.sources[subject]
	if source != nil {
		return source
	}
	source = &Source{}
	in.sources[subject] = source
	for _, site := range in.Merged(subject) {
		for _, failure := range in.values(site) {
			failure.Value = cmp.Or(failure.Value, in.Pool.Unknown)
			switch err := failure.Value; {
			case err.IsNil():
			case RemoteIn(err) != nil:
				source.Remote = append(source.Remote, failure)
				source.Proven = source.Proven || in.Passes(err)
			default:
				source.Local = append(source.Local, failure)
			}
			source.Unknown = source.Unknown || !failure.Value.IsNil() && !failure.Value.Fails() ||
				failure.Value.Find(func(link *value.Value) bool { return link.Is(value.Unknown) }) != nil
		}
	}
	if len(source.Remote) > 0 {
		source.Name = in.goName(RemoteIn(source.Remote[0].Value).Name)
		// The end of a stream is no error of this side's.
		source.Local = slices.DeleteFunc(source.Local, func(failure *solve.Failure) bool {
			return failure.Value.Find(func(link *value.Value) bool { return link.Sentinel == rpc.EOF }) != nil
		})
	}
	return source
}

// goName returns the client's method for an RPC that is known by its name on the wire.
func (in *Inspector) goName(name string) string {
	for _, service := range in.Services {
		for _, method := range service.Methods {
			if strings.HasSuffix(name, method.Name) && service.FullName(method) == name {
				return rpc.Short(service.Client()) + "." + method.GoName
			}
		}
	}
	return rpc.Short(name)
}

// values runs no more of the function than it must.
func (in *Inspector) values(site ir.Site) []*solve.Failure {
	producer, _ := site.Producer()
	switch instr := producer.Instr(); {
	case instr.Op == ir.Phi:
		return nil
	case instr.Op == ir.CallValue && instr.Has(ir.ClientCall) && in.isInvoker(producer.Arg(0)):
		return []*solve.Failure{{Exit: site, Value: in.Pool.Of(value.Value{Kind: value.Remote, Family: rpc.GRPC})}}
	case instr.Calls() && TakesError(producer):
		return in.ValuesAt(ir.Site{Func: site.Func, Reg: producer.Result(int(instr.Results)-1).Reg + 1}, site.Reg)
	case instr.Calls(), instr.Op == ir.Load && site.Instr().Sort == ir.Error:
		return in.Evaluate(site)
	}
	return []*solve.Failure{{Exit: site}}
}

// isInvoker reports whether a function with a client's signature is the one that grpc gives a client interceptor.
func (in *Inspector) isInvoker(callee ir.Site) bool {
	return !callee.Func.Test && in.Resolve(callee).Instr().Op == ir.Param
}
