package httpmap

import (
	"fmt"
	"go/ast"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/httpmap/internal/mapping"
	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is httpmap on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes httpmap to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "httpmap",
		Summary: "report wrong conversions between gRPC codes and HTTP statuses",
		Rules:   rules(),
		Syntax:  run,
	}
}

func run(pass *rule.Pass) []report.Finding {
	if !mapping.UsesCodes(pass.TypesInfo) {
		return nil
	}
	// A test's tables repeat the conversion that they check.
	files := slices.DeleteFunc(slices.Clone(pass.Files), func(file *ast.File) bool {
		return source.IsTest(pass.Span(file).Start.File)
	})
	index := govalue.NewIndex(files, pass.TypesInfo)

	var findings []report.Finding
	for _, row := range mapping.Rows(index) {
		judge := toHTTP
		if row.Direction == mapping.FromHTTP {
			judge = fromHTTP
		}
		if finding, wrong := judge(row, pass.Settings); wrong {
			finding.At = pass.Span(row.At)
			findings = append(findings, finding)
		}
	}
	for _, cast := range mapping.Casts(index) {
		findings = append(findings, report.Finding{
			Rule: ruleCodeAsStatus, At: pass.Span(cast), Origin: "code as status",
			Message: "a code's number, 0 to 16, is used as an HTTP status, on which net/http panics; convert it with a table, such as grpc-gateway's HTTPStatusFromCode",
		})
	}
	return findings
}

func toHTTP(row mapping.Row, with *settings.Effective) (report.Finding, bool) {
	var wrong []catalog.Code
	var advice []string
	severity := report.Warning
	for _, key := range row.Keys {
		code := catalog.Code(key)
		if statusFits(code, row, with) || row.Direction == mapping.Both && codeFits(row.Result, code, with) {
			continue
		}
		wrong, advice = append(wrong, code), append(advice, fmt.Sprintf("%d for %s", code.HTTP(), code))
		if !isNearMiss(code, row.Result) {
			severity = report.Error
		}
	}
	if wrong == nil {
		return report.Finding{}, false
	}
	if len(wrong) == 1 {
		advice[0] = strconv.Itoa(wrong[0].HTTP())
	}
	origin := fmt.Sprintf("%s to HTTP %d", catalog.Join(wrong, "and"), row.Result)
	return report.Finding{
		Rule: ruleToHTTP, Severity: severity, Origin: origin,
		Message: fmt.Sprintf("this maps %s, so clients %s; use %s", origin, readingOf(row.Result), strings.Join(advice, ", ")),
	}, true
}

func fromHTTP(row mapping.Row, with *settings.Effective) (report.Finding, bool) {
	code := catalog.Code(row.Result)
	wrong := slices.DeleteFunc(slices.Clone(row.Keys), func(status int) bool {
		return catalog.FromHTTP(status) == nil || codeFits(status, code, with) || isBackendCase(status, code, row)
	})
	// A range is a fallback: it passes if the code suits any status in it.
	if len(wrong) == 0 || row.Range && len(wrong) < len(row.Keys) {
		return report.Finding{}, false
	}
	var statuses, advice []string
	for _, status := range wrong {
		statuses = append(statuses, strconv.Itoa(status))
		advice = append(advice, fmt.Sprintf("%s for %d", catalog.FromHTTP(status)[0], status))
	}
	if row.Range {
		statuses = []string{statuses[0] + "-" + statuses[len(statuses)-1]}
	}
	if len(statuses) == 1 {
		advice = []string{catalog.Join(preferred(wrong[0]), "or")}
	}
	origin := fmt.Sprintf("HTTP %s to %s", strings.Join(statuses, ", "), code)
	severity := report.Warning
	if row.Range || slices.ContainsFunc(wrong, hasOwnCode) {
		severity = report.Error
	}
	return report.Finding{
		Rule: ruleFromHTTP, Severity: severity, Origin: origin,
		Message: fmt.Sprintf("this maps %s, so clients %s; use %s", origin, readingOfCode(code), strings.Join(advice, ", ")),
	}, true
}
