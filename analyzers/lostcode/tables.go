package lostcode

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// tableEntries finds the plain errors in a table whose other values are statuses:
//
//	map[error]error{sql.ErrNoRows: status.Error(codes.NotFound, "..."), fs.ErrExist: errors.New("...")}
func tableEntries(program *rule.Program) (findings []report.Finding) {
	for _, fn := range program.Own {
		tables := map[ir.Reg][]ir.Site{}
		var order []ir.Reg
		for site := range fn.Sites {
			fillsMap := site.Instr().Op == ir.Update && site.Arg(0).Instr().Op == ir.Alloc
			if !fn.Test && fillsMap && site.Arg(1).Instr().Sort == ir.Error && site.Arg(2).Instr().Sort == ir.Error {
				table := site.Arg(0).Reg
				if tables[table] = append(tables[table], site); len(tables[table]) == 2 {
					order = append(order, table)
				}
			}
		}
		for _, table := range order {
			findings = append(findings, plainEntries(program, tables[table])...)
		}
	}
	return findings
}

func plainEntries(program *rule.Program, entries []ir.Site) (findings []report.Finding) {
	statuses := 0
	for _, entry := range entries {
		var errs []*cause.Failure
		for _, held := range program.ValuesAt(entry, entry.Instr().Args[2]) {
			if program.Passes(held.Value) {
				errs = append(errs, program.Evidence(held)...)
			}
		}
		key := rpc.Short(entry.Arg(1).Global())
		switch plain := slices.IndexFunc(errs, (*cause.Failure).IsPlain); {
		case plain >= 0 && key != "":
			findings = append(findings, report.Finding{
				Rule: ruleTableEntry, At: entry.Span(), Origin: key,
				Message: "the table maps " + key + " to " + rpc.Short(errs[plain].Note) + ", which has no status, so clients see Unknown; map it to a status",
			})
		case len(lostAmong(program, errs)) > 0:
			statuses++
		}
	}
	if statuses < len(findings) {
		return nil
	}
	return findings
}
