// Package rpc knows what libraries look like: their constructors, handlers, client calls and sentinels.
// Each library has one file.
package rpc

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// Service is a generated service, as plain data.
type Service struct {
	Name      string // on the wire: shop.v1.Shop
	Interface string // what handlers implement: import/path.ShopServer
	Family    Family
	Methods   []Method
}

// Method is one RPC of a service.
type Method struct {
	Name       string // on the wire
	GoName     string
	Request    string // the key of the request's type, if the handler takes one
	Streaming  bool
	Idempotent bool // declared IDEMPOTENT or NO_SIDE_EFFECTS
}

// FullName returns a method's name on the wire: /shop.v1.Shop/Pay.
func (s Service) FullName(method Method) string { return "/" + s.Name + "/" + method.Name }

// Has reports whether the service has a method with this Go name and request.
func (s Service) Has(method Method) bool {
	return slices.ContainsFunc(s.Methods, func(m Method) bool { return m.GoName == method.GoName && m.Request == method.Request })
}

// Stem returns the service's Go name, which its generated identifiers start with.
func (s Service) Stem() string {
	if s.Family == GRPC {
		return strings.TrimSuffix(LastName(s.Interface), "Server")
	}
	return strings.TrimSuffix(LastName(s.Interface), "Handler")
}

// Client returns the key of the service's client type.
func (s Service) Client() string { return PackageOf(s.Interface) + "." + s.Stem() + "Client" }

// Registrar returns the key of the function that puts an implementation of the service on a server.
func (s Service) Registrar() string {
	verb := "Register"
	if s.Family == ConnectV1 {
		verb = "New"
	}
	return PackageOf(s.Interface) + "." + verb + LastName(s.Interface)
}

// GatewayRegistrar returns the key of grpc-gateway's function that calls an implementation of the service in process,
// and so skips every interceptor.
func (s Service) GatewayRegistrar() string {
	return PackageOf(s.Interface) + ".Register" + s.Stem() + "HandlerServer"
}

// Describes reports whether the variable with this key is the descriptor that RegisterService takes.
func (s Service) Describes(key string) bool {
	return key == PackageOf(s.Interface)+"."+s.Stem()+"_ServiceDesc"
}

// StandsIn reports whether the method with this key belongs to the generated type that stands in for missing handlers.
func (s Service) StandsIn(key string) bool {
	return strings.HasPrefix(key, PackageOf(s.Interface)+".Unimplemented"+LastName(s.Interface)+".")
}

// Services returns the services that a package declares.
func Services(pkg *types.Package, files []*ast.File) []Service {
	services := connectServices(pkg)
	for _, spec := range valueSpecs(files, token.VAR) {
		services = append(services, grpcServices(pkg, spec)...)
	}
	for _, service := range services {
		handler := pkg.Scope().Lookup(LastName(service.Interface)).Type()
		for i, method := range service.Methods {
			if fn := MethodOf(handler, method.GoName); fn != nil {
				service.Methods[i].Request = RequestOf(fn.Signature())
			}
		}
	}
	slices.SortFunc(services, func(a, b Service) int { return strings.Compare(a.Interface, b.Interface) })
	return services
}

func valueSpecs(files []*ast.File, kinds ...token.Token) []*ast.ValueSpec {
	var specs []*ast.ValueSpec
	for _, file := range files {
		for _, decl := range file.Decls {
			if group, ok := decl.(*ast.GenDecl); ok && slices.Contains(kinds, group.Tok) {
				for _, spec := range group.Specs {
					specs = append(specs, spec.(*ast.ValueSpec))
				}
			}
		}
	}
	return specs
}

// RequestOf returns the key of the message that a handler takes, or streams.
func RequestOf(sig *types.Signature) string {
	for param := range sig.Params().Variables() {
		named := NamedOf(param.Type())
		switch {
		case named == nil || IsContext(named):
		case named.TypeArgs().Len() > 0:
			return NameOf(named.TypeArgs().At(0))
		default:
			return Key(named.Obj())
		}
	}
	return ""
}

// Shape describes a function that runs around handlers. Next and Request are indexes of parameters; -1 is none.
type Shape struct {
	Named
	Next, Request int
}

// Interceptor recognises a server interceptor that takes the next handler as a parameter.
func Interceptor(sig *types.Signature) (Shape, bool) { return grpcInterceptor(sig) }

// IsClientCall reports whether a function with this signature calls a server.
func IsClientCall(sig *types.Signature) bool { return isGRPCCall(sig) }

// Side says which end of a stream a type is.
type Side uint8

// The ends of a stream.
const (
	NoSide Side = iota
	ClientSide
	ServerSide
)

// StreamOf reports which end of a stream t is, and of which family.
func StreamOf(t types.Type) (Side, Family) {
	if side := connectStream(t); side != NoSide {
		if strings.HasPrefix(NameOf(t), connectV1Path+".") {
			return side, ConnectV1
		}
		return side, ConnectV2
	}
	return grpcStream(t), GRPC
}

// Receives reports whether a stream's method with this name reads from the other end.
func Receives(method string) bool {
	return strings.Contains(method, "Recv") || strings.Contains(method, "Receive") || method == "Msg"
}

// IsStreamCall reports whether a stream's method with this name is the library's own, and returns the transport's error.
func IsStreamCall(method string) bool {
	return slices.Contains([]string{
		"Send", "SendMsg", "SendAndClose", "SendHeader", "SetHeader", "Header", "Recv", "RecvMsg", "CloseAndRecv", "CloseSend",
		"Receive", "CloseAndReceive", "CloseRequest", "CloseResponse", "Close", "Err",
	}, method)
}

// EndsWithEOF reports whether a stream's method returns io.EOF once the other end has finished.
func EndsWithEOF(method string, side Side) bool {
	if strings.HasPrefix(method, "Send") {
		return side == ClientSide
	}
	return Receives(method) && !strings.HasPrefix(method, "Close")
}

// RawStreamCall returns the method of grpc.ServerStream that a generated stream's method calls, or "".
func RawStreamCall(method string) string {
	return map[string]string{"Recv": "RecvMsg", "Send": "SendMsg", "SendAndClose": "SendMsg"}[method]
}
