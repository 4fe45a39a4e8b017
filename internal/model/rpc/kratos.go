package rpc

const (
	kratosPath   = "github.com/go-kratos/kratos"
	kratosServer = kratosPath + "/transport/grpc"
)

// Of kratos only the server is described: it finds a method's middleware by prefix in a map, on every call, and chains
// them backwards, which the solver does not follow. Its errors and the middleware themselves are read.
var _ = describe(library{
	funcs: in(map[string]Func{
		"NewServer":        {Role: MakesServer, Family: GRPC},
		"Middleware":       {Role: InstallsOutermost, Installs: UnaryMiddleware},
		"UnaryInterceptor": {Role: Installs, Installs: UnaryInterceptor},
		// A stream's middleware runs for each message. It can't be called as an interceptor, and so is a gap.
		"StreamInterceptor StreamMiddleware": {Role: Installs, Installs: StreamInterceptor},
		"Options":                            {Role: Installs, Installs: Option},
	}, kratosServer),
	types: all(
		in(map[string]Named{"ServerOption": {Type: Option}, "Server": {Server, GRPC}}, kratosServer),
		in(map[string]Named{"Middleware": {Type: UnaryMiddleware}}, kratosPath+"/middleware"),
	),
})

// LateInstaller returns the key of the method that adds interceptors to a server which this function has made, or "".
func LateInstaller(maker string) string {
	if PackageOf(unversioned(maker)) != kratosServer {
		return ""
	}
	return PackageOf(maker) + ".Server.Use"
}
