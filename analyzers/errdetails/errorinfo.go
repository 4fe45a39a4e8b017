package errdetails

import (
	"regexp"
	"strconv"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// The formats of AIP-193.
var (
	reasonFormat = regexp.MustCompile(`^[A-Z][A-Z0-9_]{1,61}[A-Z0-9]$`)
	keyFormat    = regexp.MustCompile(`^[a-z][a-zA-Z0-9_-]{1,63}$`)
)

// malformed checks the constants in a literal of ErrorInfo.
func malformed(literal ir.Site) (findings []report.Finding) {
	if instr := literal.Instr(); instr.Op != ir.Alloc || !instr.Has(ir.Literal) || !instr.Has(ir.Message) || rpc.LastName(instr.Type) != "ErrorInfo" {
		return nil
	}
	check := func(at ir.Site, field, text string) {
		if what := fault(field, text); what != "" {
			findings = append(findings, report.Finding{Rule: ruleErrorInfo, At: at.Span(), Origin: field, Message: at.Func.Name + " gives ErrorInfo " + what})
		}
	}
	set := map[string]bool{}
	for _, store := range literal.FieldStores() {
		field := rpc.LastName(store.Arg(0).Instr().Name)
		set[field] = true
		if text, ok := store.Arg(1).Text(); ok {
			check(store, field, text)
		}
		for _, entry := range store.Arg(1).Uses() {
			if entry.Instr().Op != ir.Update || entry.Arg(0) != store.Arg(1) {
				continue
			}
			if key, ok := entry.Arg(1).Text(); ok {
				check(entry, field, key)
			}
		}
	}
	for _, field := range []string{"Reason", "Domain"} {
		if !set[field] {
			check(literal, field, "")
		}
	}
	return findings
}

func fault(field, text string) string {
	switch {
	case field == "Reason" && !reasonFormat.MatchString(text):
		return "the reason " + strconv.Quote(text) + ", which clients can't rely on; use UPPER_SNAKE_CASE of at most 63 characters"
	case field == "Domain" && text == "":
		return "no domain, so its reason is ambiguous; name the service"
	case field == "Metadata" && !keyFormat.MatchString(text):
		return "the metadata key " + strconv.Quote(text) + ", which clients can't rely on; use lowerCamelCase of at most 64 characters"
	}
	return ""
}
