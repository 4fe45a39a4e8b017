package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file puts together a text that is built from constants, as SQL statements are.

// textOf returns what is known of a text, from its start, and whether that is all of it. A format keeps the verbs whose
// arguments are not known, and of a text that a branch may add to, only the start counts:
//
//	query := fmt.Sprintf("SELECT count(*) FROM %s", table)
//	if open { query += " WHERE open" }
func (f *Finder) textOf(site ir.Site, within []ir.Site) (text string, isWhole bool) {
	site = f.assigned(site.Plain())
	instr := site.Instr()
	if constant, ok := site.Text(); ok || instr.Sort != ir.Text || slices.Contains(within, site) {
		return constant, ok
	}
	within = append(within, site)
	switch {
	case instr.Op == ir.Phi:
		text, _ = f.textOf(site.Arg(0), within)
	case instr.Op == ir.Compute && instr.Name == "+":
		if text, isWhole = f.textOf(site.Arg(0), within); isWhole {
			rest, isKnown := f.textOf(site.Arg(1), within)
			return text + rest, isKnown
		}
	case instr.Callee() == "fmt.Sprintf":
		return f.formatted(site, within)
	case instr.Calls() && len(instr.Args) > 0 && rpc.LastName(instr.Callee()) == "Rebind": // it only renumbers the placeholders
		return f.textOf(site.Arg(len(instr.Args)-1), within)
	case instr.Op == ir.Call && instr.Results == 1 && f.bodyOf(site) != nil:
		for ret := range f.bodyOf(site).Ends(ir.Return) {
			text, isWhole = f.textOf(ret.Arg(0), within)
		}
		return text, isWhole && len(f.bodyOf(site).Blocks) == 1
	case site.Global() != "":
		if initial, ok := f.initialValue(site.Global()); ok {
			return f.textOf(initial, within)
		}
	}
	return text, false
}

func (f *Finder) formatted(call ir.Site, within []ir.Site) (text string, isWhole bool) {
	format, isWhole := f.textOf(call.Arg(0), within)
	pieces, args := strings.Split(format, "%s"), call.Arg(1).Elements()
	if !isWhole || len(pieces) != len(args)+1 {
		return format, false
	}
	text = pieces[0]
	for i, arg := range args {
		value, isKnown := f.textOf(arg, within)
		if isWhole = isWhole && isKnown; !isKnown {
			value = "%s"
		}
		text += value + pieces[i+1]
	}
	return text, isWhole
}
