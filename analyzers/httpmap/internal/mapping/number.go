package mapping

import (
	"go/ast"
	"go/constant"
	"go/types"
	"net/http"
	"regexp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

const minStatus, maxStatus = 100, 599

var (
	statusConstant = regexp.MustCompile(`^[sS]tatus[A-Z]|(?i:http)`)
	statusHolder   = regexp.MustCompile(`(?i)(status|statuscode|httpcode)(\(\))?$`)
	yieldsStatus   = regexp.MustCompile(`(?i)^status(code)?(for|of|from|by)|tostatus(code)?$`)
	saysHTTP       = regexp.MustCompile(`(?i)http`)
	saysOtherUnit  = regexp.MustCompile(`(?i:delay|pause|backoff|wait|millis|timeout|weight|cost|budget|smtp|amqp)|Ms$`)
)

// number is an integer constant that may be an HTTP status.
type number struct {
	value int
	// sure holds if its name, or that of what holds it, says so.
	sure bool
}

// code returns the value of a constant that is one of the 17 codes.
func (f finder) code(expr ast.Expr) (int, bool) {
	value, ok := f.integer(expr)
	return value, ok && rpc.IsStatusCode(f.Info.TypeOf(f.unconverted(expr))) && value <= int(catalog.Unauthenticated)
}

// status returns a constant that is in the range of HTTP statuses and not known to be something else.
func (f finder) status(expr ast.Expr) (number, bool) {
	value, ok := f.integer(expr)
	if !ok || value < minStatus || value > maxStatus {
		return number{}, false
	}
	named, ok := types.Unalias(f.Info.TypeOf(expr)).(*types.Named)
	if ok && !statusHolder.MatchString(named.Obj().Name()) && !saysHTTP.MatchString(named.String()) {
		return number{}, false // a duration, or another protocol's numbering
	}
	if name := f.Object(f.unconverted(expr)); name != nil {
		return number{value, true}, statusConstant.MatchString(name.Name())
	}
	return number{value: value}, true
}

func (f finder) integer(expr ast.Expr) (int, bool) {
	value := f.Info.Types[expr].Value
	if value == nil || value.Kind() != constant.Int {
		return 0, false
	}
	integer, exact := constant.Int64Val(value)
	return int(integer), exact && integer >= 0
}

// unconverted strips conversions, unless to a code.
func (f finder) unconverted(expr ast.Expr) ast.Expr {
	for {
		call, ok := ast.Unparen(expr).(*ast.CallExpr)
		if !ok || !f.Info.Types[call.Fun].IsType() || rpc.IsStatusCode(f.Info.TypeOf(call)) {
			return ast.Unparen(expr)
		}
		expr = call.Args[0]
	}
}

// aboutHTTP returns the rows of one conversion if its numbers are HTTP statuses, and not delays or weights that look like some.
func aboutHTTP(rows []Row, name string) []Row {
	var numbers []number
	for _, row := range rows {
		numbers = append(numbers, row.status...)
	}
	if slices.ContainsFunc(numbers, func(n number) bool { return n.sure }) {
		return rows
	}
	if saysOtherUnit.MatchString(name) || slices.ContainsFunc(numbers, func(n number) bool { return !isAssigned(n.value) }) {
		return nil
	}
	if saysHTTP.MatchString(name) || yieldsStatus.MatchString(name) || slices.ContainsFunc(numbers, func(n number) bool { return n.value%100 != 0 }) {
		return rows
	}
	return nil
}

func isAssigned(status int) bool {
	return http.StatusText(status) != "" || status == catalog.Canceled.HTTP()
}
