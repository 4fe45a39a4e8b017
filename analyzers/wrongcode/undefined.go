package wrongcode

import (
	"slices"
	"strconv"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// undefinedCodes reports each constant above 16 that is sent, and each conversion that can give one.
func undefinedCodes(program *rule.Program) (findings []report.Finding) {
	constants, reported := map[string]bool{}, map[*ir.Func]bool{}
	for _, status := range program.Statuses {
		if name := constantOf(status); !status.Code.Defined() && !status.Returned && status.By == "" && status.How != solve.Loaded {
			if reported[status.Site.Func] = true; !constants[name] {
				constants[name] = name != "" // a constant of the project's own is reported once
				findings = append(findings, undefined(status))
			}
		}
	}
	for _, fn := range program.Own {
		for site := range fn.Sites {
			if instr := site.Instr(); instr.Op == ir.Move && instr.Sort == ir.Code && instr.At.Line > 0 && !fn.Test && !reported[fn] {
				findings = append(findings, converted(program, site)...)
			}
		}
	}
	return findings
}

// converted judges codes.Code(number).
func converted(program *rule.Program, conversion ir.Site) []report.Finding {
	number, name := conversion.Arg(0).Plain(), conversion.Func.Name
	finding := report.Finding{Rule: ruleUndefinedCode, At: conversion.Span()}
	isOfResponse := func(site ir.Site) bool {
		return site.Instr().Op == ir.Load && site.Arg(0).Instr().Name == "net/http.Response.StatusCode"
	}
	if isOfResponse(number) || isSentUnchecked(conversion, number) && slices.ContainsFunc(program.Sources(number), isOfResponse) {
		finding.Message = name + " converts an HTTP status to a code, so clients see a number such as Code(404) and gateways answer 500; map it to a code"
		return []report.Finding{finding}
	}
	if !isSentUnchecked(conversion, number) {
		return nil
	}
	for _, source := range program.Sources(number) {
		if code, err := strconv.ParseUint(source.Instr().Name, 10, 32); source.Instr().Op == ir.Const && err == nil && !catalog.Code(code).Defined() {
			finding.Message = name + " converts numbers of the project's own to a code, so clients see " + catalog.Code(code).String() +
				" and gateways answer 500; map them to the 17 codes, and send the number as a detail"
			return []report.Finding{finding}
		}
	}
	return nil
}

// isSentUnchecked reports whether a conversion is given straight to a status, in a function that compares no number with a bound.
func isSentUnchecked(conversion, number ir.Site) (sent bool) {
	for site := range conversion.Func.Sites {
		switch instr := site.Instr(); {
		case instr.Op == ir.Compare && (site.Arg(0).Plain() == number || instr.Name != "==" && instr.Name != "!="):
			return false
		case instr.Op == ir.Call && rpc.FuncOf(instr.Name).Role == rpc.Builds && site.Arg(0) == conversion:
			sent = true
		}
	}
	return sent
}

func constantOf(status rule.Status) string {
	if syntax := status.At.Site.Instr().Syntax; syntax != nil {
		return syntax.Constant
	}
	return ""
}

func undefined(status rule.Status) report.Finding {
	code := status.Code
	meant := catalog.FromHTTP(int(code))
	if len(meant) == 0 || meant[0] == catalog.OK {
		return status.Finding(ruleUndefinedCode, status.In.Name+" sends "+code.String()+", which no client knows and gateways answer with 500; use one of the 17 codes")
	}
	finding := status.Finding(ruleUndefinedCode, status.In.Name+" uses the HTTP status "+strconv.Itoa(int(code))+" as a code, so clients see "+
		code.String()+" and gateways answer 500; use "+catalog.Join(meant[:min(len(meant), 2)], "or"))
	if len(meant) == 1 {
		finding.Fix = status.ReplaceCode(meant[0])
	}
	return finding
}
