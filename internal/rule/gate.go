package rule

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Verdict is the gate's answer to the question of what clients see for one failure.
type Verdict struct {
	solve.Sent
	// Refused says why nothing is proven. It is empty if Sent is.
	Refused string
	// Rivals are the answers that the entry's servers may give, if it is refused because they differ.
	Rivals []solve.Sent
	// AsItStands marks a verdict on an entry that no server in view has, which an interceptor could overturn.
	AsItStands bool
}

// Gate is the one place that decides whether a claim is proven. It takes an entry's failure, and says what its clients
// get: one answer, the same from every server that the entry is on, with nothing in doubt on the way.
// With no entry, it says only whether the failure itself is proven to happen.
func (a *Analysis) Gate(entry *solve.Entry, err *value.Value, routes [][]solve.Sent, translators []settings.Translator) Verdict {
	switch {
	case err == nil || err.Is(value.Unknown):
		return Verdict{Refused: "the error could not be followed"}
	case err.Doubt:
		return Verdict{Refused: "something that could not be followed decides whether it happens"}
	case entry == nil:
		return Verdict{}
	}
	verdict, first := Verdict{AsItStands: len(entry.Servers) == 0}, true
	served := slices.ContainsFunc(entry.Servers, func(server *solve.Server) bool { return !server.InProcess })
	for i, answers := range routes {
		if i < len(entry.Servers) && entry.Servers[i].InProcess && served {
			continue
		}
		// A link that we can't follow is like one that we can't see: it leaves a status as it is.
		own := a.Wire(err, entry.Family)
		hasCode := len(own) == 1 && own[0].Form == solve.Coded && own[0].Code != catalog.Unknown
		if hasCode && err.Is(value.Status) && slices.ContainsFunc(answers, isLost) {
			answers = own
		}
		sent, ok := agreed(answers)
		if !ok {
			return Verdict{Refused: "its interceptors may give it one code or another", Rivals: answers}
		}
		if sent = a.Translated(sent, entry, translators); sent.Form == solve.Untold {
			return Verdict{Refused: "what becomes of it in " + rpc.Short(sent.By) + " could not be followed"}
		}
		// An interceptor that we can't see mends errors with no status, and leaves those that have one.
		if i < len(entry.Servers) && entry.Servers[i].Gap != "" && len(translators) == 0 && (sent.Form == solve.Uncoded || sent.By != "") {
			return Verdict{Refused: entry.Servers[i].Gap}
		}
		if !first && (sent.Form != verdict.Form || sent.Code != verdict.Code) {
			return Verdict{Refused: "its servers give it different codes", Rivals: []solve.Sent{verdict.Sent, sent}}
		}
		if first {
			verdict.Sent, first = sent, false
		}
	}
	return verdict
}

func isLost(sent solve.Sent) bool { return sent.Form == solve.Untold && sent.By != "" }

// agreed returns the one answer of a server. That an interceptor may find the call cancelled meanwhile, or fail on
// its own account, does not change what it makes of the error otherwise.
func agreed(answers []solve.Sent) (solve.Sent, bool) {
	usual := slices.DeleteFunc(slices.Clone(answers), func(sent solve.Sent) bool {
		hasEnded := sent.Form == solve.Transport || sent.Aside && (sent.Code == catalog.Canceled || sent.Code == catalog.DeadlineExceeded)
		isOwnFault := sent.Form == solve.Uncoded && sent.Error.Is(value.Library)
		isFallback := len(answers) > 1 && sent.Code == catalog.Internal && sent.IsFallback()
		return sent.Form == solve.Crash || sent.By != "" && (hasEnded || isOwnFault || isFallback)
	})
	if len(usual) == 0 {
		usual = answers
	}
	at := slices.IndexFunc(usual, func(sent solve.Sent) bool { return !sent.Doubt })
	if at < 0 && len(usual) > 1 {
		at = 0 // whichever way the doubt goes
	}
	if at < 0 {
		return solve.Sent{}, false
	}
	return usual[at], !slices.ContainsFunc(usual, func(sent solve.Sent) bool { return sent.Form != usual[at].Form || sent.Code != usual[at].Code })
}

// Translated applies the translators that the settings declare, unless a server in view installs them.
func (a *Analysis) Translated(sent solve.Sent, entry *solve.Entry, translators []settings.Translator) solve.Sent {
	for _, translator := range translators {
		if sent.Form != solve.Uncoded || translator.Name == entry.Func.Key || a.isInstalled(translator.Name) {
			continue
		}
		handled := sent.Error.Find(func(link *value.Value) bool {
			return slices.ContainsFunc(translator.Handles, func(key string) bool {
				return rpc.Sentinel(key) == link.Sentinel || key == strings.TrimPrefix(link.Type, "*")
			})
		}) != nil
		switch code, hasFallback := catalog.Parse(translator.Fallback); {
		case handled || !hasFallback && len(translator.Handles) == 0:
			return solve.Sent{By: translator.Name}
		case hasFallback:
			return solve.Sent{Form: solve.Coded, Code: code, By: translator.Name, Error: sent.Error}
		}
	}
	return sent
}

// Passes reports whether the gate takes an error, or the arrival of a path, for proven by itself.
func (a *Analysis) Passes(claim *value.Value) bool { return a.Gate(nil, claim, nil, nil).Refused == "" }

// admits reports whether one origin of a failure that has passed the gate is proven to happen too.
func (a *Analysis) admits(origin *cause.Failure, verdict Verdict) bool {
	// A case of the user's own mapper is judged as it stands, whether or not its error is known to come.
	isOwnCase := origin.InMapper && verdict.By == "" && a.subjects[origin.At.Site.Func.Package]
	if !a.isProven(origin) || a.isSupposed(origin) && !isOwnCase {
		return false
	}
	if origin.Guard.Form != cause.Answer && origin.IsPlain() {
		return !origin.IsRuledOut()
	}
	return !origin.NeedsImpossibleNil()
}

// Proven returns those of some failures that pass the gate by themselves.
func (a *Analysis) Proven(failures []*cause.Failure) []*cause.Failure {
	return slices.DeleteFunc(slices.Clone(failures), func(f *cause.Failure) bool { return !a.isProven(f) || a.isSupposed(f) })
}

func (a *Analysis) isProven(f *cause.Failure) bool {
	return !f.Doubt && a.Passes(f.Value)
}

// isSupposed reports whether a mapper makes a status of an error that could not be followed. That shows what the
// mapper's case does, and not that the error ever comes.
func (a *Analysis) isSupposed(f *cause.Failure) bool {
	isFollowed := func(from *cause.Failure) bool { return !from.Value.Is(value.Unknown) }
	return (f.InMapper || f.IsMapped()) && len(f.From()) > 0 && !slices.ContainsFunc(f.From(), isFollowed)
}
