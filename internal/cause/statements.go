package cause

import (
	"regexp"
	"slices"
	"strings"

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
	Values []ir.Site

	// call is the one that is given the values, and stack leads to the function that lists them.
	call  ir.Site
	stack *solve.Call
}

// Value describes one of the statement's values.
func (s Statement) Value(index int) Argument { return s.argumentOf(s.call, s.Values[index], s.stack) }

// Argument is one value that a statement is given.
type Argument struct {
	Reads Reads
	// Field names the field that it is, as it stands. It is empty for a value that is made from one.
	Field string
	// IsText marks a text, or a list of them.
	IsText bool

	query ir.Site
	of    *Failure
}

// Statement returns the one that a database has failed on, if it is constant and its arguments are written out.
func (f *Failure) Statement() (Statement, bool) {
	if f.How != solve.Failed || !rpc.HasKeys(rpc.PackageOf(f.Note)) || rpc.ScansNextRow(f.Note) {
		return Statement{}, false
	}
	// A row stands for its query, and a prepared statement for the call that was given its text.
	var values ir.Site
	for call := FailedCall(f.Site); call.Instr().Calls() && len(call.Instr().Args) > 0; call, _ = f.finder.assigned(call.Arg(0)).Producer() {
		last := len(call.Instr().Args) - 1
		if !values.Valid() && call.Arg(last).Instr().Sort == ir.List && rpc.LastName(call.Instr().Callee()) != "Scan" {
			values, last = call, last-1
		}
		text, _ := asWritten(call.Arg(max(last, 0)), f.Call)
		if sql, ok := f.finder.textOf(text, nil); ok && values.Valid() {
			list, stack := asWritten(values.Arg(len(values.Instr().Args)-1), f.Call)
			return Statement{Failure: f, SQL: sql, Values: list.Elements(), call: values, stack: stack}, true
		}
	}
	return Statement{}, false
}

// asWritten looks through the parameters of helpers to what their callers pass, and returns the stack that leads there.
func asWritten(site ir.Site, stack *solve.Call) (ir.Site, *solve.Call) {
	for site.Plain().Instr().Op == ir.Param {
		arg, ok := stack.Argument(site.Plain())
		if !ok {
			break
		}
		site, stack = arg, stack.Caller
	}
	return site, stack
}

// Argument returns one of those of the library's function that has failed.
func (f *Failure) Argument(index int) Argument {
	return f.argumentOf(f.Site, f.Site.Arg(index), f.Call)
}

func (f *Failure) argumentOf(call, value ir.Site, stack *solve.Call) Argument {
	sort := value.Plain().Instr().Sort
	argument := Argument{Reads: f.finder.ReadsAt(value, stack), IsText: sort == ir.Text || sort == ir.List, query: call, of: f}
	name := f.finder.nameOf(value.Plain(), stack, false)
	if !fieldName.MatchString(name) {
		return argument
	}
	argument.Field = fieldOf(name)
	argument.follows(func(store ir.Site, reads func(ir.Site) Reads) bool {
		if !argument.isSetBy(store) {
			return false
		}
		// A handler may read a record, put a field of the request into it, and write it back.
		if store.Arg(0).Root().Instr().Op != ir.Alloc && argument.Reads.Has(Stored) {
			argument.Reads = reads(store.Arg(1))
		}
		if rpc.StartsWithAny(rpc.LastName(store.Arg(1).Instr().Callee()), "Format", "Itoa") {
			argument.IsText = false // the server has given it its form
		}
		return false
	})
	return argument
}

// isSetBy reports whether an instruction stores to a field of the value's name.
func (a Argument) isSetBy(store ir.Site) bool {
	return store.Instr().Op == ir.Store && store.Arg(0).Instr().Op == ir.FieldAddr && strings.EqualFold(rpc.LastName(store.Arg(0).Instr().Name), a.Field)
}

// IsCallers reports whether the value comes from the request alone, and the server has set no field of that name.
func (a Argument) IsCallers() bool {
	return a.Reads.OnlyRequest() && !a.follows(func(store ir.Site, reads func(ir.Site) Reads) bool {
		return a.isSetBy(store) && !reads(store.Arg(1)).OnlyRequest()
	})
}

// MayBeChecked reports whether an earlier step that can refuse the value has been handed it, or a message with it.
func (a Argument) MayBeChecked() bool {
	return a.wasHanded(func(step ir.Site) bool { return restricts(step) || a.of.finder.givesVerdict(step) })
}

// MayBeBounded is MayBeChecked for the steps that can refuse a value for being too long.
func (a Argument) MayBeBounded() bool {
	return a.wasHanded(func(step ir.Site) bool {
		return a.of.finder.mayBound(step, map[*ir.Func]bool{}) && !contextOf(step).Valid()
	})
}

// mayBound reports whether an instruction may hold a length against an upper limit, itself or in a callee.
func (f *Finder) mayBound(step ir.Site, seen map[*ir.Func]bool) bool {
	instr := step.Instr()
	if !instr.Calls() {
		return instr.Op == ir.Compare && slices.Contains([]string{">", ">=", "<="}, instr.Name) && !step.Arg(1).IsBlank()
	}
	callee := f.bodyOf(step)
	if callee == nil {
		return f.givesVerdict(step) && (!rpc.IsStandard(rpc.PackageOf(instr.Callee())) || rpc.PackageOf(instr.Callee()) == "regexp")
	}
	if seen[callee] {
		return false
	}
	seen[callee] = true
	return slices.ContainsFunc(slices.Collect(callee.Sites), func(inner ir.Site) bool { return f.mayBound(inner, seen) })
}

// MayBeLookedUp is MayBeChecked for the steps that can ask a store, or hold the value against a list.
func (a Argument) MayBeLookedUp() bool {
	return a.wasHanded(func(step ir.Site) bool {
		return restricts(step) || a.of.finder.givesVerdict(step) && mayLookUp(step)
	})
}

func mayLookUp(call ir.Site) bool {
	isOfServer := call.Instr().Has(ir.OnReceiver) && !call.Arg(0).Instr().Has(ir.Message) && !isPure(call)
	return contextOf(call).Valid() || call.Instr().Op == ir.Invoke || isOfServer || call.Instr().Sort == ir.Bool
}

func (a Argument) wasHanded(counts func(step ir.Site) bool) bool {
	mine := a.Reads & anyField
	return a.follows(func(step ir.Site, reads func(ir.Site) Reads) bool {
		return step != a.query && counts(step) && slices.ContainsFunc(step.Instr().Args, func(arg ir.Reg) bool {
			given := reads(ir.Site{Func: step.Func, Reg: arg})
			return given.Has(Request) && (given&mine == mine || given&mine == given&anyField)
		})
	})
}

// follows reports whether some instruction comes before the failure, in its own function or in a caller.
func (a Argument) follows(matches func(step ir.Site, reads func(ir.Site) Reads) bool) bool {
	for place, ok := a.of.Place, true; ok; place, ok = place.Outer() {
		reads := func(value ir.Site) Reads { return a.of.finder.ReadsAt(value, place.Call) }
		for reg := range place.Site.Reg {
			if matches(ir.Site{Func: place.Site.Func, Reg: reg}, reads) {
				return true
			}
		}
	}
	return false
}

// restricts reports whether an instruction looks a value up in a map, or asks if it is some particular one.
func restricts(step ir.Site) bool {
	instr := step.Instr()
	isEquality := instr.Op == ir.Compare && (instr.Name == "==" || instr.Name == "!=")
	return instr.Op == ir.Lookup || isEquality && !step.Arg(1).IsBlank()
}

// givesVerdict reports whether an instruction is a call that may refuse what it is given: by an error, a flag or another
// result that is tested, by a row that is read later, by a panic, or by a note in a list of problems.
func (f *Finder) givesVerdict(call ir.Site) bool {
	instr := call.Instr()
	switch role := rpc.FuncOf(instr.Callee()).Role; {
	case !instr.Calls() || role == rpc.Builds || makesError(role):
		return false
	case instr.Results == 0:
		return f.bodyOf(call) != nil
	}
	last, home := call.Result(int(instr.Results)-1).Instr().Sort, rpc.PackageOf(instr.Callee())
	isTested := home != "strings" && slices.ContainsFunc(f.usersOf(call), func(user ir.Site) bool {
		return user.Instr().Op == ir.Compare || user.Instr().Op == ir.Len
	})
	return last == ir.Error || last == ir.Bool || isTested || rpc.IsDatabase(home) || refusesUnseen(rpc.LastName(instr.Callee()))
}

// MayBeSortedBy reports whether a function on the failure's way out, or one that it asks about an error, has a constant
// text, or names a variable or a function, that could pick the failure out.
func (f *Failure) MayBeSortedBy(text *regexp.Regexp) bool {
	var funcs []*ir.Func
	for _, site := range f.stack() {
		funcs = append(funcs, site.Func)
	}
	isError := func(param ir.Instr) bool { return param.Sort == ir.Error || param.Sort == ir.Fault }
	for i := 0; i < len(funcs); i++ {
		for site := range funcs[i].Sites {
			constant, _ := site.Text()
			if op := site.Instr().Op; op == ir.Global || op == ir.Call && slices.ContainsFunc(site.Instr().Args, func(arg ir.Reg) bool { return isError(site.Func.Instrs[arg]) }) {
				constant = rpc.LastName(site.Instr().Name)
			}
			if constant != "" && text.MatchString(constant) {
				return true
			}
			if !site.Instr().Calls() {
				continue
			}
			if asked := f.finder.bodyOf(site); asked != nil && slices.ContainsFunc(asked.Instrs[:asked.Params], isError) && !slices.Contains(funcs, asked) {
				funcs = append(funcs, asked)
			}
		}
	}
	return false
}
