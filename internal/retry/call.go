package retry

import (
	"fmt"
	"go/ast"
	"go/constant"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Call judges the codes that a call hands to a retry library. Idempotent says that the option is for one such method only.
func (c Context) Call(call *ast.CallExpr, list rpc.RetryList, idempotent bool) []report.Finding {
	var items []govalue.Item
	if list.Variadic {
		items, _ = c.Index().Spread(govalue.Value{}, call, 0)
	} else {
		items, _ = c.Index().Items(govalue.Value{Expr: call.Args[0]})
	}
	stays := func(sibling ast.Expr) bool {
		code, known := c.codeOf(govalue.Value{Expr: sibling})
		_, unsafe := Judge(code, idempotent, c.With)
		return known && !unsafe
	}
	var findings []report.Finding
	for _, item := range items {
		code, known := c.codeOf(item.Value)
		verdict, unsafe := Judge(code, idempotent, c.With)
		if !known || !unsafe || item.Changed {
			continue
		}
		consequence := verdict.consequence(code)
		if list.SkipsContextCodes && (code == catalog.Canceled || code == catalog.DeadlineExceeded) {
			consequence = "which is unsafe to retry and which the middleware ignores in this list"
		}
		findings = append(findings, report.Finding{
			Rule: RuleUnsafeCode, Severity: verdict.Severity, At: source.Of(c.Fset, item.Expr), Origin: code.Wire(),
			Message: fmt.Sprintf("%s lists %s, %s; retry only Unavailable", list.Name, code, consequence),
			Fix:     c.cut(item, code.String(), stays),
		})
	}
	return findings
}

func (c Context) codeOf(v govalue.Value) (catalog.Code, bool) {
	value := c.Index().Constant(v)
	if value == nil {
		return 0, false
	}
	number, ok := constant.Uint64Val(constant.ToInt(value))
	return catalog.Code(number), ok
}
