package rpc

import (
	"go/types"
	"slices"
	"strings"
)

// IsStatusCode reports whether t is a library's type for the 17 codes.
func IsStatusCode(t types.Type) bool {
	named := NamedOf(t)
	if named == nil || named.Obj().Pkg() == nil {
		return false
	}
	return Describe(t).Type == CodeType || named.Obj().Name() == "Code" && named.Obj().Pkg().Path() == "google.golang.org/genproto/googleapis/rpc/code"
}

// IsCodeNumber reports whether a field or a method gives a code as a plain integer, as google.rpc.Status does.
func IsCodeNumber(member types.Object) bool {
	return member != nil && member.Pkg() != nil && member.Pkg().Path() == "google.golang.org/genproto/googleapis/rpc/status" &&
		(member.Name() == "Code" || member.Name() == "GetCode")
}

// IsHTTPStatus reports whether a parameter or a field belongs to an HTTP library and holds a status.
func IsHTTPStatus(variable *types.Var) bool {
	if variable.Pkg() == nil || !types.Identical(variable.Type(), types.Typ[types.Int]) ||
		!slices.Contains([]string{"code", "status", "statuscode", "httpstatus"}, strings.ToLower(variable.Name())) {
		return false
	}
	return slices.ContainsFunc([]string{
		"net/http", "github.com/gin-gonic/gin", "github.com/labstack/echo", "github.com/gofiber/fiber", "github.com/valyala/fasthttp",
		"github.com/go-chi/render", "github.com/grpc-ecosystem/grpc-gateway",
	}, func(root string) bool { return strings.HasPrefix(variable.Pkg().Path()+"/", root+"/") })
}
