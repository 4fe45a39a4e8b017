package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// AdviseAlike takes the failures that one handler answers with one code. Those that also share their message are alike
// on purpose, as an unknown user and a wrong password are, and advice for only one would let a client tell them apart.
// So all of them get one cause, or none does.
func AdviseAlike(failures []*Failure, code catalog.Code, serves string) {
	var byMessage Groups[string]
	for _, f := range failures {
		if f.advised = nil; f.How == solve.Made && len(f.Message()) > len("%v") && !f.IsMapped() {
			byMessage.Add(f.Message(), f)
		}
	}
	for _, group := range byMessage.All {
		if slices.ContainsFunc(group, func(f *Failure) bool { return f.At.Site != group[0].At.Site }) {
			adviseGroup(group, code, serves)
		}
	}
}

func adviseGroup(group []*Failure, code catalog.Code, serves string) {
	causes := make([]Cause, len(group))
	for i, f := range group {
		causes[i] = f.Why(serves)
	}
	first := func(matches func(Cause) bool) int { return slices.IndexFunc(causes, matches) }
	// Every fault of a server may well say "internal error", so those codes show no purpose by themselves.
	catchAll := code == catalog.Internal || code == catalog.Unknown || code == catalog.DataLoss
	lead := first(func(c Cause) bool { return c.Kind == Unauthenticated })
	if lead < 0 && first(func(c Cause) bool { return c.Kind == Denied }) >= 0 {
		lead = first(func(c Cause) bool { return c.Kind == NotFound })
	}
	if !catchAll && first(func(c Cause) bool { return c.Callers() && c.Best() == code }) >= 0 || lead >= 0 && !catchAll && causes[lead].Accepts(code) {
		for i, f := range group {
			accepted := causes[i].allowing(code)
			f.advised = &accepted
		}
		return
	}
	for i, f := range group {
		switch {
		case lead < 0:
		case causes[i].Kind == causes[lead].Kind: // a fix of one alone would tell them apart
			if first(func(c Cause) bool { return c.Kind != causes[lead].Kind || !c.Certain() }) >= 0 {
				causes[i].Evidence = max(causes[i].Evidence, Callee)
			}
			own := causes[i]
			f.advised = &Cause{Kind: own.Kind, Evidence: own.Evidence, Subject: own.Subject, standsAlone: own.standsAlone, also: causes[lead].also}
		case !catchAll || causes[i].Callers() || f.Guard.Form == Miss:
			f.advised = &Cause{Kind: causes[lead].Kind, Evidence: Alike, Precedent: group[lead].At.Site.Span().Start, also: causes[lead].also}
		}
	}
}
