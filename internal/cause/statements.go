package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file says what a statement that fails is given, and what the call has done with those values before.

// Statement is a constant SQL statement with its arguments.
type Statement struct {
	// Failure is that of the call which runs it, or which reads its row.
	*Failure
	SQL    string
	Values []Argument
}

// Argument is one value that a statement is given.
type Argument struct {
	Reads Reads
	// IsField marks a text, or a list, that is a field as it stands, and not something that is made from one.
	IsField bool

	query ir.Site
	of    *Failure
}

// Statement returns the one that a database has failed on, if it is constant and its arguments are written out.
func (f *Failure) Statement() (Statement, bool) {
	if f.How != solve.Failed || !rpc.IsDatabase(rpc.PackageOf(f.Note)) || !f.Site.Instr().Calls() || len(f.Site.Instr().Args) == 0 {
		return Statement{}, false
	}
	query, _ := f.Site.Arg(0).Producer() // a row stands for its query
	for _, call := range []ir.Site{f.Site, query} {
		args := call.Instr().Args
		if !call.Instr().Calls() || len(args) < 2 {
			continue
		}
		if sql, ok := f.finder.assigned(call.Arg(len(args) - 2)).Text(); ok {
			statement := Statement{Failure: f, SQL: sql}
			for _, value := range call.Arg(len(args) - 1).Elements() {
				sort := value.Plain().Instr().Sort
				isField := (sort == ir.Text || sort == ir.List) && fieldName.MatchString(f.finder.nameOf(value.Plain(), f.Call, false))
				statement.Values = append(statement.Values, Argument{f.finder.ReadsAt(value, f.Call), isField, call, f})
			}
			return statement, true
		}
	}
	return Statement{}, false
}

// MayBeChecked reports whether any earlier step that gives a verdict has been handed the value, or a message with it.
func (a Argument) MayBeChecked() bool { return a.wasHanded(func(ir.Site) bool { return true }) }

// MayBeLookedUp is MayBeChecked for the steps that can ask a store.
func (a Argument) MayBeLookedUp() bool {
	return a.wasHanded(func(call ir.Site) bool {
		isOfServer := call.Instr().Has(ir.OnReceiver) && !call.Arg(0).Instr().Has(ir.Message) && !isPure(call)
		return contextOf(call).Valid() || call.Instr().Op == ir.Invoke || isOfServer
	})
}

func (a Argument) wasHanded(counts func(call ir.Site) bool) bool {
	finder, mine := a.of.finder, a.Reads&anyField
	for place, ok := a.of.Place, true; ok; place, ok = place.Outer() {
		for reg := range place.Site.Reg {
			call := ir.Site{Func: place.Site.Func, Reg: reg}
			hasValue := func(arg ir.Reg) bool {
				reads := finder.ReadsAt(ir.Site{Func: call.Func, Reg: arg}, place.Call)
				shared := reads & mine
				return reads.Has(Request) && (shared == mine || shared == reads&anyField)
			}
			if call != a.query && givesVerdict(call) && counts(call) && slices.ContainsFunc(call.Instr().Args, hasValue) {
				return true
			}
		}
	}
	return false
}

// givesVerdict reports whether an instruction is a call that may refuse what it is given: by an error, a flag or another
// result that is tested, by a row that is read later, or by a panic.
func givesVerdict(call ir.Site) bool {
	instr := call.Instr()
	if !instr.Calls() || instr.Results == 0 {
		return false
	}
	key, last := instr.Callee(), call.Result(int(instr.Results)-1).Instr().Sort
	if role := rpc.FuncOf(key).Role; role == rpc.Builds || role == rpc.MakesPlain || role == rpc.Formats || role == rpc.Wraps || last == ir.Text {
		return false
	}
	isTested := slices.ContainsFunc(call.Func.Instrs, func(user ir.Instr) bool {
		return (user.Op == ir.Compare || user.Op == ir.Len) && slices.Contains(user.Args, call.Reg)
	})
	return last == ir.Error || last == ir.Bool || isTested || rpc.IsDatabase(rpc.PackageOf(key)) || refusesUnseen(rpc.LastName(key))
}
