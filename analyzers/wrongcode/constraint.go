package wrongcode

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/schema"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// This file covers a value of the request that the database refuses, by what the project's migrations say.

// constraints judges a status that answers a failed statement with Internal.
func constraints(program *rule.Program, status rule.Status, tables func() *schema.Schema) (findings []report.Finding) {
	for _, failed := range ordinaryErrorsBehind(program, status) {
		statement, ok := failed.Statement()
		if !ok {
			continue
		}
		for _, limit := range tables().Limits(statement.SQL, len(statement.Values)) {
			if canBreak(program, status, statement, limit) && !mayGiveOneOf(program, status, failed, limit.Kind.Refusal(), fitting(limit.Kind)...) {
				findings = append(findings, status.Finding(ruleConstraint, status.In.Name+describe(limit.Fact, failed), failed))
			}
		}
	}
	return findings
}

// schemaOf reads the scripts in files and in constants. Only PostgreSQL is known to hold values against all of them.
func schemaOf(program *rule.Program, with *settings.Effective) *schema.Schema {
	usesPostgres := func(fn *ir.Func) bool {
		return !fn.Test && slices.ContainsFunc(program.Package(fn.Package).Imports, rpc.IsPostgres)
	}
	if !slices.ContainsFunc(program.Solver.Own, usesPostgres) {
		return &schema.Schema{}
	}
	var scripts []string
	for _, fn := range program.Solver.Own {
		if fn.Test {
			continue
		}
		for site := range fn.Sites {
			if text, ok := site.Text(); ok && site.Instr().Op == ir.Const && schema.Defines(text) {
				scripts = append(scripts, text)
			}
		}
	}
	return schema.Of(append(scripts, with.Migrations()...))
}

// canBreak reports whether the caller picks the values of a limit, and nothing has held them against it before.
func canBreak(program *rule.Program, status rule.Status, statement cause.Statement, limit schema.Limit) bool {
	picked := false
	for _, index := range limit.Values {
		switch value := statement.Values[index]; {
		case !value.IsCallers():
			// The rest of a unique key may be the caller's own identity, but nothing that the server makes anew.
			if limit.Kind != schema.Unique || !value.Reads.Has(cause.Identity) {
				return false
			}
		case value.IsText && value.Field == "": // the server may make it one of a few
			return false
		case limit.Kind == schema.UUID:
			return value.IsText && !value.MayBeChecked() && !program.MayBeScreened(status.Entry, statement.Failure)
		case value.MayBeLookedUp():
			return false
		default:
			picked = true
		}
	}
	return picked
}

// fitting returns the codes that a project may well give a refusal.
func fitting(kind schema.Kind) []catalog.Code {
	if kind == schema.Unique {
		return []catalog.Code{catalog.InvalidArgument, catalog.FailedPrecondition, catalog.AlreadyExists, catalog.Aborted}
	}
	return []catalog.Code{catalog.InvalidArgument, catalog.FailedPrecondition, catalog.NotFound}
}

func describe(fact schema.Fact, failed *cause.Failure) string {
	where := fact.String() + " (" + failed.Site.Span().Start.Short() + "), so clients see Internal for "
	switch fact.Kind {
	case schema.UUID:
		return " lets a text of the request go unchecked to the uuid column " + where + "a malformed one; parse it first and use InvalidArgument"
	case schema.Unique:
		return " does not map a violation of the unique key " + where + "a duplicate; test for it and use AlreadyExists"
	default:
		return " does not map a violation of the foreign key " + where + "a missing entity; test for it and use NotFound"
	}
}
