package rpc

const middlewarePath = "github.com/grpc-ecosystem/go-grpc-middleware"

var _ = describe(library{
	funcs: all(
		in(map[string]Func{ // they index their lists backwards, which the solver does not follow
			"ChainUnaryServer WithUnaryServerChain":   {Role: Installs, Installs: UnaryInterceptor},
			"ChainStreamServer WithStreamServerChain": {Role: Installs, Installs: StreamInterceptor},
			"ChainUnaryClient":                        {Role: Installs, Installs: ClientInterceptor},
		}, middlewarePath),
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
