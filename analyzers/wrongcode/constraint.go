package wrongcode

import (
	"slices"
	"strings"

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

// constraints judges a status that answers a failed statement like any other failure of the server's.
func constraints(program *rule.Program, status rule.Status, read func() database) (findings []report.Finding) {
	for _, failed := range ordinaryErrorsBehind(program, status) {
		statement, ok := failed.Statement()
		if !ok {
			continue
		}
		for _, limit := range read().limits(statement) {
			if canBreak(program, status, statement, limit) && !mayGiveOneOf(program, status, failed, limit.Kind.Refusal(), fitting(limit.Kind)...) {
				findings = append(findings, status.Finding(ruleConstraint, status.In.Name+describe(limit.Fact, failed, status.Code), failed))
			}
		}
	}
	return findings
}

// database is what the module says of its tables, and which drivers it imports.
type database struct {
	tables           *schema.Schema
	postgres, others bool
	// known has the limits of each statement that has been read.
	known map[query][]schema.Limit
}

type query struct {
	sql    string
	values int
}

// databaseOf reads the scripts in files and in constants.
func databaseOf(program *rule.Program, with *settings.Effective) database {
	own := slices.DeleteFunc(slices.Clone(program.Solver.Own), func(fn *ir.Func) bool { return fn.Test })
	imports := func(isDriver func(string) bool) bool {
		return slices.ContainsFunc(own, func(fn *ir.Func) bool { return slices.ContainsFunc(program.Package(fn.Package).Imports, isDriver) })
	}
	d := database{&schema.Schema{}, imports(rpc.IsPostgres), imports(rpc.IsOtherSQL), map[query][]schema.Limit{}}
	if !d.postgres && !d.others {
		return d
	}
	var scripts []string
	for _, fn := range own {
		for site := range fn.Sites {
			if text, ok := site.Text(); ok && site.Instr().Op == ir.Const && schema.Defines(text) {
				scripts = append(scripts, text)
			}
		}
	}
	d.tables = schema.Of(append(scripts, with.Migrations()...))
	return d
}

// limits keeps only the unique keys for MySQL and SQLite, which convert texts and may ignore foreign keys.
func (d database) limits(statement cause.Statement) []schema.Limit {
	key := query{statement.SQL, len(statement.Values)}
	limits, ok := d.known[key]
	if !ok {
		isPostgres := d.postgres && (!d.others || strings.Contains(key.sql, "$1"))
		limits = slices.DeleteFunc(d.tables.Limits(key.sql, key.values), func(limit schema.Limit) bool { return limit.Kind != schema.Unique && !isPostgres })
		d.known[key] = limits
	}
	return limits
}

// canBreak reports whether the caller picks the values of a limit, and nothing has held them against it before.
func canBreak(program *rule.Program, status rule.Status, statement cause.Statement, limit schema.Limit) bool {
	picked := false
	for _, index := range limit.Values {
		switch value := statement.Value(index); {
		case !value.IsCallers():
			// The rest of a unique key may be the caller's own identity, but nothing that the server makes anew.
			if limit.Kind != schema.Unique || !value.Reads.Has(cause.Identity|cause.Metadata|cause.Credential) {
				return false
			}
		case value.IsText && value.Field == "": // the server may make it one of a few
			return false
		case limit.Kind == schema.Typed:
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

func describe(fact schema.Fact, failed *cause.Failure, code catalog.Code) string {
	where := fact.String() + " (" + failed.Site.Span().Start.Short() + "), so clients see " + code.String() + " for "
	switch fact.Kind {
	case schema.Typed:
		return " lets a text of the request go unchecked to the " + fact.Type + " column " + where + "a malformed one; check it first and use InvalidArgument"
	case schema.Unique:
		return " does not map a violation of the unique key " + where + "a duplicate; test for it and use AlreadyExists"
	default:
		return " does not map a violation of the foreign key " + where + "a missing entity; test for it and use NotFound"
	}
}
