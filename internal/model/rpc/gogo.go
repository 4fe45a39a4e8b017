package rpc

const gogoStatusPath = "github.com/gogo/status"

var _ = describe(library{
	statusPackages: []string{gogoStatusPath},
	modelled:       []string{gogoStatusPath},
	pure:           []string{gogoStatusPath},
	funcs:          statusFuncs(true, gogoStatusPath),
	types: map[string]Named{
		gogoStatusPath + ".Status":                     {StatusType, GRPC},
		"github.com/gogo/googleapis/google/rpc.Status": {StatusType, GRPC},
	},
})
