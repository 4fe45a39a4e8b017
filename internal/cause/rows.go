package cause

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/schema"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file says whether a query can find no row, and by which key it looks.

var (
	// aggregate matches a query that always gives a row.
	aggregate = regexp.MustCompile(`(?is)^\s*(select\s+((cast|ifnull)\s*\(\s*)*(count|exists|sum|max|min|avg|coalesce)\s*\(|insert\b)`)
	// yieldsToRow matches an INSERT that does nothing if its row is there.
	yieldsToRow = regexp.MustCompile(`(?s)^insert\b.*\b(on\s+conflict|not\s+exists|ignore)\b`)
	// update matches an UPDATE, with what it sets and which rows it picks as groups.
	update      = regexp.MustCompile(`(?s)^update\b(.*?)\bwhere\b(.*)`)
	placeholder = regexp.MustCompile(`\$\d+|\?`)
)

// queries reports whether the row that a call fails on comes from a constant statement of some kind, given in lower case.
func (f *Failure) queries(matches func(sql string) bool) bool {
	if len(f.Site.Instr().Args) == 0 {
		return false
	}
	row, _ := asWritten(f.Site.Arg(0), f.Call)
	query, _ := row.Plain().Producer()
	return matches(f.finder.statementOf(query)) || matches(f.finder.statementOf(f.Site))
}

// statementOf returns the first constant text that a call is given, in lower case and without leading comments.
func (f *Finder) statementOf(call ir.Site) string {
	for i := range call.Instr().Args {
		text, _ := f.textOf(call.Arg(i), nil)
		text = strings.TrimSpace(text)
		for strings.HasPrefix(text, "--") {
			_, text, _ = strings.Cut(text, "\n")
			text = strings.TrimSpace(text)
		}
		if text != "" {
			return strings.ToLower(text)
		}
	}
	return ""
}

// keysOf returns the arguments by which an UPDATE picks its rows. The others are only values to set.
func (f *Finder) keysOf(call ir.Site) (keys []ir.Site, isUpdate bool) {
	if !rpc.IsDatabase(rpc.PackageOf(call.Instr().Callee())) && call.Instr().Op != ir.Invoke {
		return nil, false
	}
	clauses := update.FindStringSubmatch(f.statementOf(call))
	if clauses == nil {
		return nil, false
	}
	values, position := call.Arg(len(call.Instr().Args)-1).Elements(), strings.Count(clauses[1], "?")
	for _, mark := range placeholder.FindAllString(clauses[2], -1) {
		if position++; mark != "?" {
			position, _ = strconv.Atoi(mark[1:])
		}
		if position < 1 || position > len(values) {
			return nil, false
		}
		keys = append(keys, values[position-1])
	}
	return keys, len(keys) > 0
}

// holdsImpossible reports whether the failure has a library's sentinel in it only from a call that can't return that.
func (f *Failure) holdsImpossible(sentinel string) bool {
	for behind := range f.Behind {
		if behind != f && behind.How == solve.Failed && behind.Value.Sentinel == sentinel {
			return behind.IsRuledOut()
		}
	}
	return false
}

// readsNewRow reports whether a call probably fails on INSERT ... RETURNING, which always has its row.
func (f *Failure) readsNewRow() bool {
	return f.How == solve.Failed && f.query() == f.Note && inserts(f.Function()) && !f.queries(func(sql string) bool { return strings.HasPrefix(sql, "select") })
}

// isOfBuiltQuery reports whether a call fails on a statement that its function has from a builder. That may be a count
// or an upsert as well as a lookup.
func (f *Failure) isOfBuiltQuery() bool {
	builds := func(instr ir.Instr) bool { return instr.Calls() && rpc.BuildsQuery(instr.Callee()) }
	outer := f.finder.Func(f.Site.Func.Outermost())
	return f.How == solve.Failed && len(f.Found) == 0 && outer != nil && slices.ContainsFunc(outer.Instrs, builds)
}

// meetsRow reports whether a call fails on an INSERT that gives no row where there is one already.
func (f *Failure) meetsRow() bool { return f.How == solve.Failed && f.queries(yieldsToRow.MatchString) }

// mayFindNothing reports whether a library's call can fail for want of an entity. A reply's error is its command's.
func (f *Failure) mayFindNothing() bool {
	return !rpc.AlwaysReplies(f.command()) && rpc.MayLackRow(f.Note) && !f.queries(alwaysHasRow)
}

// command returns the function that has given the receiver of the failed method, or "".
func (f *Failure) command() string {
	if !f.Site.Instr().Has(ir.OnReceiver) {
		return ""
	}
	command, _ := f.Site.Arg(0).Root().Producer()
	return command.Instr().Callee()
}

// MayMissRow reports whether the failure is that of a query for one row by the caller's key, and nothing on its way has
// answered for a missing one. Only some clients' sentinels for that are followed as errors of their own.
func (f *Failure) MayMissRow() bool {
	if f.How != solve.Failed || !rpc.ReadsOneRow(f.query()) || !f.IsKeyed() || f.IsContext() || f.readsNewRow() || f.queries(alwaysHasRow) || f.IsFoundBefore() {
		return false
	}
	if f.Value.Sentinel != "" {
		return true
	}
	return !f.passesTestFor(rpc.Absent)
}

// query returns the function that has failed, also if its result keeps the error: db.First(&order).Error, client.Get(ctx, key).Err().
func (f *Failure) query() string {
	if f.Site.Instr().Op == ir.Load {
		return FailedCall(f.Site).Instr().Callee()
	}
	if f.Site.Instr().Has(ir.OnReceiver) && rpc.IsRedis(f.Note) {
		return f.command()
	}
	return f.Note
}

// alwaysHasRow reports whether a statement, in lower case, gives a row whatever the tables hold.
func alwaysHasRow(sql string) bool {
	if strings.HasPrefix(sql, "insert") {
		// A subquery among its values picks no rows of its own.
		head, _, _ := strings.Cut(sql, "values")
		_, conflict, _ := strings.Cut(sql, "conflict")
		return !strings.Contains(head, "select") && !strings.Contains(conflict, "nothing") && !strings.Contains(conflict, "where")
	}
	return aggregate.MatchString(sql) && !strings.Contains(sql, "group by") || schema.SelectsFromNothing(sql)
}
