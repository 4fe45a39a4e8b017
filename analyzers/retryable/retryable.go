package retryable

import (
	"go/ast"
	"sync"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/gojson"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/serviceconfig"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Analyzer is retryable on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes retryable to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "retryable",
		Summary: "report retry policies that repeat the wrong calls or do nothing",
		Rules:   rules(),
		Syntax:  run,
	}
}

func run(pass *rule.Pass) []report.Finding {
	in := retry.Context{
		With: pass.Settings, Fset: pass.Fset, Services: pass.Services,
		Index: sync.OnceValue(func() *govalue.Index { return govalue.NewIndex(pass.Files, pass.TypesInfo) }),
	}
	if pass.Module != nil {
		in.Module = pass.Module.Path
	}

	var findings []report.Finding
	for _, file := range pass.Files {
		ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
			if call, ok := node.(*ast.CallExpr); ok {
				callee := typeutil.Callee(pass.TypesInfo, call)
				in.RaisesCap = in.RaisesCap || rpc.RaisesAttemptCap(callee)
				if rpc.MakesClient(callee) && !onPurpose(pass, call, true) {
					findings = append(findings, overridden(pass, call.Args)...)
				}
				if list, ok := rpc.RetryListOf(callee); ok && !onPurpose(pass, call, true) {
					findings = append(findings, in.Call(call, list, isIdempotentCall(pass, stack[len(stack)-1]))...)
				}
			}
			return true
		})
	}
	for _, doc := range gojson.Find(pass.Fset, pass.Files, pass.TypesInfo, in.Index) {
		if !onPurpose(pass, doc.Node, doc.Evidence == serviceconfig.Passed) {
			findings = append(findings, in.Document(doc)...)
		}
	}
	return retry.Merge(findings)
}

// overridden reports each service config among a client's options but the last, which replaces the others.
func overridden(pass *rule.Pass, options []ast.Expr) []report.Finding {
	var findings []report.Finding
	for _, option := range options {
		if call, ok := option.(*ast.CallExpr); ok && rpc.TakesServiceConfig(typeutil.Callee(pass.TypesInfo, call)) {
			findings = append(findings, report.Finding{
				Rule: retry.RuleIgnored, At: pass.Span(call), Origin: "WithDefaultServiceConfig",
				Message: "grpc silently ignores this service config, as a later WithDefaultServiceConfig replaces it; merge them into one",
			})
		}
	}
	return findings[:max(len(findings)-1, 0)]
}

// isIdempotentCall reports whether a node calls an RPC that is declared idempotent.
func isIdempotentCall(pass *rule.Pass, node ast.Node) bool {
	call, ok := node.(*ast.CallExpr)
	if !ok {
		return false
	}
	method, _ := rpc.RetriedMethod(typeutil.Callee(pass.TypesInfo, call), pass.Services)
	return method.Idempotent
}
