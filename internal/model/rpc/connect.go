package rpc

import (
	"go/constant"
	"go/types"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

const (
	connectV1Path = "connectrpc.com/connect"
	connectV2Path = connectV1Path + "/v2"
	// connectFormerPath is where version 1 was until 2023. Keys have the present path in its place.
	connectFormerPath = "github.com/bufbuild/connect-go"
)

// PresentPath returns the import path by which the tables know a package.
func PresentPath(path string) string {
	if path == connectFormerPath {
		return connectV1Path
	}
	return path
}

var _ = describe(library{
	statusPackages: []string{connectV1Path, connectV2Path, connectFormerPath},
	modelled:       []string{connectV1Path, connectFormerPath},
	pure:           []string{connectV1Path},
	funcs: all(
		in(map[string]Func{
			"NewError NewWireError":            {Role: Builds, Family: ConnectV1},
			"CodeOf":                           {Role: Converts, Family: ConnectV1},
			"NewNotModifiedError":              {Role: Transports, Family: ConnectV1}, // it is sent as HTTP 304, and is no failure
			"ErrorDetail.Value NewErrorDetail": {Role: HardlyFails},
			"Error.Code":                       {Role: Keeps},
			"Error.AddDetail":                  {Role: SetsDetails},
			"Error.Message":                    {Role: GivesText},
			"WithRecover":                      {Role: Recovers},
			"WithInterceptors WithOptions WithHandlerOptions": {Role: Installs, Installs: AnyInterceptor},
			"WithConditionalHandlerOptions":                   {Role: InstallsSome},
			"AnyRequest.Spec StreamingHandlerConn.Spec":       {Role: DescribesCall},
			"Error.Unwrap": {Role: Unwraps},
			"Request.Header AnyRequest.Header StreamingHandlerConn.RequestHeader ClientStream.RequestHeader BidiStream.RequestHeader": {Role: ReadsMetadata},
		}, connectV1Path),
		in(map[string]Func{
			"NewError Errorf": {Role: Builds, Family: ConnectV2},
			"CodeOf":          {Role: Converts, Family: ConnectV2},
			"Error.WithCause Error.WithRemote Error.Code": {Role: Keeps},
			"Error.Message":          {Role: GivesText},
			"Error.WithDetail":       {Role: AddsDetails},
			"NewServer":              {Role: MakesServer, Family: ConnectV2},
			"CallInfo.RequestHeader": {Role: ReadsMetadata},
		}, connectV2Path),
	),
	types: all(
		in(map[string]Named{
			"Code":                 {CodeType, ConnectV1},
			"Error":                {StatusType, ConnectV1},
			"UnaryInterceptorFunc": {UnaryInterceptor, ConnectV1},
			"Interceptor":          {AnyInterceptor, ConnectV1},
			"Option HandlerOption": {Option, ConnectV1},
			"Spec":                 {CallInfo, ConnectV1},
		}, connectV1Path),
		in(map[string]Named{
			"Code":              {CodeType, ConnectV2},
			"Error":             {StatusType, ConnectV2},
			"ServerInterceptor": {AnyInterceptor, ConnectV2},
			"Server":            {Server, ConnectV2},
			"Spec":              {CallInfo, ConnectV2},
		}, connectV2Path),
	),
})

// WrapMethod returns the method of connect's Interceptor interface that wraps a handler.
func WrapMethod(streaming bool) string {
	if streaming {
		return "WrapStreamingHandler"
	}
	return "WrapUnary"
}

// ProcedureField returns the key of the field in which connect tells an interceptor the name of the method.
func ProcedureField(family Family) string {
	if family == ConnectV2 {
		return connectV2Path + ".Spec.Procedure"
	}
	return connectV1Path + ".Spec.Procedure"
}

// IsClientField is how an interceptor of connect's asks on which side it runs.
const IsClientField = connectV1Path + ".Spec.IsClient"

// TellsSpec reports whether a type is, or has a method that returns, connect's Spec.
func TellsSpec(typeKey string) (Family, bool) {
	if typeKey == connectV2Path+".Spec" {
		return ConnectV2, true
	}
	return ConnectV1, FuncOf(typeKey+".Spec").Role == DescribesCall
}

// UnaryInterceptorFunc is connect's adapter from a function to an interceptor that leaves streams alone.
const UnaryInterceptorFunc = connectV1Path + ".UnaryInterceptorFunc"

// Wrapper recognises a function from the next handler to the one that takes its place, which is connect's form
// of an interceptor. The shape describes the function that it returns.
func Wrapper(sig *types.Signature) (Shape, bool) {
	if sig.Params().Len() != 1 || sig.Results().Len() != 1 || !types.Identical(sig.Params().At(0).Type(), sig.Results().At(0).Type()) {
		return Shape{}, false
	}
	switch NameOf(sig.Params().At(0).Type()) {
	case connectV1Path + ".UnaryFunc":
		return Shape{Named: Named{UnaryInterceptor, ConnectV1}, Request: 1}, true
	case connectV1Path + ".StreamingHandlerFunc":
		return Shape{Named: Named{StreamInterceptor, ConnectV1}, Request: -1}, true
	case connectV2Path + ".ServerFunc":
		return Shape{Named: Named{AnyInterceptor, ConnectV2}, Request: -1}, true
	}
	return Shape{}, false
}

// HandlerByShape recognises a connect v1 handler, whose package need not import the generated interface.
func HandlerByShape(sig *types.Signature) (family Family, streaming bool) {
	params := sig.Params()
	if params.Len() < 2 || params.Len() > 3 || !IsContext(params.At(0).Type()) {
		return NoFamily, false
	}
	last := params.At(params.Len() - 1).Type()
	if connectStream(last) == ServerSide && strings.HasPrefix(NameOf(last), connectV1Path+".") && !types.IsInterface(last) {
		return ConnectV1, true
	}
	if NameOf(last) == connectV1Path+".Request" && sig.Results().Len() == 2 && NameOf(sig.Results().At(0).Type()) == connectV1Path+".Response" {
		return ConnectV1, false
	}
	return NoFamily, false
}

// connectStream tells a client's stream from a server's. Version 2 generates a struct for each.
func connectStream(t types.Type) Side {
	named := NamedOf(t)
	if named == nil || named.Obj().Pkg() == nil {
		return NoSide
	}
	name := named.Obj().Name()
	if PresentPath(named.Obj().Pkg().Path()) == connectV1Path {
		switch {
		case strings.Contains(name, "StreamForClient"), name == "StreamingClientConn":
			return ClientSide
		case name == "ClientStream", name == "ServerStream", name == "BidiStream", name == "StreamingHandlerConn":
			return ServerSide
		}
		return NoSide
	}
	if fields, ok := named.Underlying().(*types.Struct); ok && fields.NumFields() == 1 && strings.HasSuffix(name, "Stream") {
		named = NamedOf(fields.Field(0).Type())
	}
	if named != nil && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == connectV2Path {
		return map[string]Side{"ClientStream": ClientSide, "ServerStream": ServerSide}[named.Obj().Name()]
	}
	return NoSide
}

// connectServices reads the Handler interfaces and Procedure constants of a generated package.
func connectServices(pkg *types.Package) []Service {
	family := NoFamily
	for _, imported := range pkg.Imports() {
		switch PresentPath(imported.Path()) {
		case connectV1Path:
			family = ConnectV1
		case connectV2Path:
			family = ConnectV2
		}
	}
	if family == NoFamily {
		return nil
	}
	var services []Service
	for _, name := range pkg.Scope().Names() {
		goName, isHandler := strings.CutSuffix(name, "Handler")
		handler, isType := pkg.Scope().Lookup(name).(*types.TypeName)
		if !isHandler || !isType || !types.IsInterface(handler.Type()) {
			continue
		}
		service := Service{Interface: Key(handler), Family: family}
		for method := range handler.Type().Underlying().(*types.Interface).Methods() {
			procedure, ok := pkg.Scope().Lookup(goName + method.Name() + "Procedure").(*types.Const)
			if !ok || procedure.Val().Kind() != constant.String {
				continue
			}
			var wire string
			service.Name, wire, _ = strings.Cut(strings.TrimPrefix(constant.StringVal(procedure.Val()), "/"), "/")
			params := method.Signature().Params()
			streaming := params.Len() > 0 && connectStream(params.At(params.Len()-1).Type()) == ServerSide
			service.Methods = append(service.Methods, Method{Name: wire, GoName: method.Name(), Streaming: streaming})
		}
		if len(service.Methods) > 0 {
			services = append(services, service)
		}
	}
	return services
}

// ErrorType returns the key of the type of a family's errors. That of grpc is internal, so no code can name it.
func ErrorType(family Family) string {
	return map[Family]string{ConnectV1: "*" + connectV1Path + ".Error", ConnectV2: "*" + connectV2Path + ".Error"}[family]
}

// ErrorMethods returns the methods of that type.
func ErrorMethods(family Family) []string {
	if family == GRPC {
		return []string{StatusMethod, "Is"}
	}
	return []string{"Code", "Message", "Unwrap"}
}

// CodeName returns the package and the name of a code's constant in a family.
func CodeName(family Family, code catalog.Code) (path, name string) {
	switch family {
	case ConnectV1:
		return connectV1Path, "Code" + code.String()
	case ConnectV2:
		return connectV2Path, "Code" + code.String()
	default:
		return CodesPath, code.String()
	}
}

// TakesForDeadline reports whether the family's servers send a plain sentinel as DeadlineExceeded.
func (f Family) TakesForDeadline(sentinel string) bool {
	return f != GRPC && sentinel == "os.ErrDeadlineExceeded"
}

// IsEnvelope reports whether a field is the message in connect's request.
func IsEnvelope(field string) bool { return field == connectV1Path+".Request.Msg" }
