package rule

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file accounts for silence: it says where an error could not be followed, and what would close the gap.

const cureByCode = "give the error a constant code here"

// allGaps returns all that keeps an entry from being followed.
func (a *Analysis) allGaps(entry *solve.Entry, with *settings.Effective) []api.Gap {
	gaps := ServerGaps(entry, with)
	for _, failure := range slices.Concat(entry.Failures, entry.Refusals) {
		gaps = append(gaps, a.GapsOf(entry, failure, with)...)
	}
	return inOrder(gaps, entry)
}

// GapsOf returns what keeps one failure from being followed.
func (a *Analysis) GapsOf(entry *solve.Entry, failure *solve.Failure, with *settings.Effective) (gaps []api.Gap) {
	for _, sent := range slices.Concat(failure.Sent...) {
		if sent = a.Translated(sent, entry, with.Translators); sent.Form == solve.Untold {
			gaps = append(gaps, a.gapsIn(failure, sent)...)
		}
	}
	return inOrder(gaps, entry)
}

// undecided returns the places where the errors of an entry are given known codes, but it is not known which gets which.
func (a *Analysis) undecided(entry *solve.Entry, with *settings.Effective) (gaps []api.Gap) {
	for _, failure := range entry.Failures {
		if gap, ok := a.undecidedBranch(failure); ok {
			gaps = append(gaps, gap)
		}
		verdict := a.Gate(entry, failure.Value, failure.Usual, with.Translators)
		isUntold := func(sent solve.Sent) bool { return sent.Form == solve.Untold } // that is a gap already
		at := slices.IndexFunc(verdict.Rivals, func(sent solve.Sent) bool { return sent.By != "" })
		isRelayed := func(v *value.Value) bool { return v.Is(value.Remote, value.Transport) } // it has many codes by itself
		if at < 0 || slices.ContainsFunc(verdict.Rivals, isUntold) || failure.Value.Find(isRelayed) != nil {
			continue
		}
		gap := api.Gap{
			Reason: "could not tell which of several codes an error gets, as that depends on " + rpc.Short(verdict.Rivals[at].By),
			Cure:   "let it run on every call, and pick the code with errors.Is or errors.As",
		}
		if interceptor := a.Func(verdict.Rivals[at].By); interceptor != nil && a.subjects[interceptor.Package] {
			gap.At = interceptor.At
		}
		gaps = append(gaps, gap)
	}
	return inOrder(gaps, entry)
}

// undecidedBranch returns the branch of the user's that puts a failure in doubt: a test of an error's text, or else one
// that gives a status to a sentinel which is known to arrive.
func (a *Analysis) undecidedBranch(failure *solve.Failure) (api.Gap, bool) {
	if !failure.Value.Doubt {
		return api.Gap{}, false
	}
	sites, answer := []ir.Site{failure.Exit}, ir.Site{}
	isSure := func(from *solve.Origin) bool {
		return from.How == solve.Loaded && !from.Doubt && !from.Value.Doubt && a.subjects[rpc.PackageOf(from.Value.Sentinel)]
	}
	for _, origin := range failure.Origins() {
		if !origin.Site.Valid() || !a.subjects[origin.Site.Func.Package] {
			continue
		}
		sites = append(sites, origin.Site)
		if !answer.Valid() && failure.Value.Is(value.Status) && slices.ContainsFunc(origin.Answered(), isSure) {
			answer = origin.Site
		}
	}
	if test, ok := textTestBefore(sites); ok {
		return api.Gap{At: test.Span().Start, Reason: "could not tell which errors pass this test of their text", Cure: "test them with errors.Is or errors.As"}, true
	}
	if !answer.Valid() {
		return api.Gap{}, false
	}
	return api.Gap{
		At: answer.Span().Start, Reason: "could not tell which errors are given this code", Cure: "test them with errors.Is or errors.As, or list them in a table that is written out",
	}, true
}

// textTestBefore returns the first test of an error's text on the way to one of some instructions.
func textTestBefore(sites []ir.Site) (ir.Site, bool) {
	for _, site := range sites {
		for _, test := range slices.Backward(site.Tests()) {
			cond := ir.Site{Func: site.Func, Reg: test.Cond}
			if test.Subject != ir.None && len(cond.Instr().Args) > 0 && cond.Arg(0).Instr().Sort == ir.Text {
				return cond, true
			}
		}
	}
	return ir.Site{}, false
}

// ServerGaps returns the links of an entry's chains that can't be read.
func ServerGaps(entry *solve.Entry, with *settings.Effective) (gaps []api.Gap) {
	cure := "errors with no status are not judged until the settings declare its interceptors under translators"
	if len(with.Translators) > 0 {
		cure = "errors are judged by the translators setting; for complete contracts, build the server from options that are in view"
	}
	for _, server := range entry.Servers {
		if server.Gap != "" {
			gaps = append(gaps, api.Gap{At: server.GapAt.Span().Start, Reason: server.Gap, Cure: cure})
		}
	}
	return inOrder(gaps, entry)
}

// inOrder also puts the gaps that have no place at the entry.
func inOrder(gaps []api.Gap, entry *solve.Entry) []api.Gap {
	for i := range gaps {
		if !gaps[i].At.Valid() {
			gaps[i].At, gaps[i].Borrowed = entry.Func.At, true
		}
	}
	slices.SortFunc(gaps, func(a, b api.Gap) int {
		return cmp.Or(cmp.Compare(a.Reason, b.Reason), a.At.Compare(b.At), cmp.Compare(a.Cure, b.Cure))
	})
	return slices.Compact(gaps)
}

// gapsIn returns the reasons why we can't tell what is sent for a failure.
func (a *Analysis) gapsIn(failure *solve.Failure, sent solve.Sent) (gaps []api.Gap) {
	const most = 1000
	if sent.Error == nil && sent.By != "" {
		return []api.Gap{{Reason: "the settings do not say which code " + rpc.Short(sent.By) + " gives", Cure: "install it on a server in this module, so that its code is read"}}
	}
	origins := sent.Made()
	if len(origins) == 0 || hasUnknown(failure.Value) {
		origins = append(origins, failure.Origins()...)
	}
	for i := 0; i < len(origins) && i < most; i++ {
		if origin := origins[i]; origin.How == solve.Gap {
			gaps = append(gaps, a.gapAt(origin, "could not follow "+origin.Note))
		} else if hasUnknown(origin.Value) {
			origins = slices.Concat(origins, origin.Inner(), origin.Code(), origin.Declared())
		}
	}
	reason := "could not tell the code of the error that is returned"
	if sent.By != "" {
		reason = "could not tell which code " + rpc.Short(sent.By) + " gives"
	}
	switch {
	case len(gaps) > 0:
		return gaps
	case len(origins) > 0:
		return []api.Gap{a.gapAt(origins[0], reason)}
	}
	return []api.Gap{{At: failure.Exit.Span().Start, Reason: reason, Cure: cureByCode}}
}

func hasUnknown(v *value.Value) bool {
	return v.Find(func(part *value.Value) bool { return part.Is(value.Unknown) }) != nil
}

// gapAt puts a gap that lies in a dependency at the user's call, where something can be done about it.
func (a *Analysis) gapAt(origin *solve.Origin, reason string) api.Gap {
	gap := api.Gap{Reason: reason, Cure: cureByCode}
	for place, ok := origin.Place, true; ok; place, ok = place.Outer() {
		if !place.Site.Valid() || !a.subjects[place.Site.Func.Package] {
			continue
		}
		switch instr := place.Site.Instr(); {
		case place.Site != origin.Site || origin.How != solve.Gap:
		case instr.Op == ir.Invoke:
			gap.Cure = "set it to an implementation that is in view, or give its error a constant code here"
		case instr.Op == ir.CallValue:
			gap.Cure = "set it to a function that is in view, or give its error a constant code here"
		case instr.Sort == ir.Code || rpc.FuncOf(instr.Name).Role == rpc.Builds:
			gap.Cure = "choose the code among constants, with a switch or a map"
		}
		gap.At = place.Site.Span().Start
		break
	}
	return gap
}

// HasClient reports whether any of the files calls an RPC.
func (a *Analysis) HasClient(files map[string]bool) bool {
	return slices.ContainsFunc(a.Own, func(fn *ir.Func) bool {
		return files[fn.At.File] && slices.ContainsFunc(fn.Instrs, func(instr ir.Instr) bool {
			if instr.Op != ir.Invoke || instr.Has(ir.ClientCall) {
				return instr.Has(ir.ClientCall)
			}
			_, _, generated := a.Called(instr.Type, instr.Name)
			return generated
		})
	})
}
