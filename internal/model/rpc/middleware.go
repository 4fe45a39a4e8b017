package rpc

const middlewarePath = "github.com/grpc-ecosystem/go-grpc-middleware"

var _ = describe(library{
	funcs: all(
		in(map[string]Func{"ChainUnaryServer ChainStreamServer WithUnaryServerChain WithStreamServerChain": {Role: Installs}}, middlewarePath),
		in(map[string]Func{"UnaryServerInterceptor StreamServerInterceptor": {Role: Recovers}}, middlewarePath+"/recovery", middlewarePath+"/interceptors/recovery"),
		in(map[string]Func{"AuthFromMD": {Role: ReadsCredentials}}, middlewarePath+"/auth", middlewarePath+"/interceptors/auth"),
	),
	types: all(
		in(map[string]Named{"AuthFunc": {AuthCallback, GRPC}}, middlewarePath+"/auth", middlewarePath+"/interceptors/auth"),
		in(map[string]Named{"RecoveryHandlerFunc RecoveryHandlerFuncContext": {RecoveryCallback, GRPC}},
			middlewarePath+"/recovery", middlewarePath+"/interceptors/recovery"),
	),
})

// AuthOverride is the method by which a service replaces the middleware's auth callback.
const AuthOverride = "AuthFuncOverride"
