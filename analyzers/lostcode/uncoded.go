package lostcode

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// onTheWay covers a status that is no longer one when it leaves the server.
func onTheWay(program *rule.Program, exit rule.Exit, result rule.Result) []report.Finding {
	converted := result.How == solve.Converted && result.Sent.Code == catalog.Unknown
	fallback := result.By != "" && result.Form == solve.Coded && (result.Sent.Code == catalog.Internal || result.Sent.Code == catalog.Unknown) &&
		!slices.ContainsFunc(program.Wire(result.Left, exit.Entry.Family), func(sent solve.Sent) bool { return sent.Form != solve.Uncoded })
	w := way{program, exit, result}
	if program.IsOverruled(exit, result) {
		return w.overruled()
	}
	if result.Form != solve.Uncoded && !converted && !fallback {
		return nil
	}
	switch itself := w.lostAmong([]*cause.Failure{result.Failure}); {
	case converted:
		if lost := w.lostAmong(result.From()); len(lost) > 0 && !examined(result.Failure) {
			w = w.at(result.Failure)
			return []report.Finding{w.finding(ruleMapper, lost, "passes "+lost.describe(w.exit.Call)+" to "+rpc.Short(result.Note), "return a status as it is")}
		}
		var findings []report.Finding
		for _, from := range program.Proven(result.From()) {
			findings = append(findings, w.inside(from)...)
		}
		return findings
	case len(itself) > 0:
		return w.unread(itself)
	}
	return w.inside(result.Failure)
}

// way is the way by which an error with no status leaves.
type way struct {
	program *rule.Program
	exit    rule.Exit
	result  rule.Result
}

// lostAmong leaves out the status of the handler's own stream, which grpc has sent already, if no interceptor sees it.
func (w way) lostAmong(failures []*cause.Failure) losses {
	return slices.DeleteFunc(lostAmong(w.program, failures), func(f *cause.Failure) bool { return f.Value.Is(value.Transport) && w.exit.Entry.IsUnobserved() })
}

func (w way) finding(id string, lost losses, does, remedy string) report.Finding {
	effect := ", so clients see " + w.result.Sent.Code.String()
	if lost.ofStream() {
		effect = rule.OnlyRecorded
	}
	finding := w.exit.Finding(id, w.result, w.exit.Name()+" "+does+effect, remedy)
	if finding.Trace = rule.Trace(w.result.Failure, lost.named(), finding.At); lost.ofStream() {
		finding.Severity = report.Warning
	}
	return finding
}

// overruled covers a status that an interceptor's last resort replaces. One that replaces all without a look is reported itself.
func (w way) overruled() []report.Finding {
	lost := lostAmong(w.program, []*cause.Failure{w.result.Failure})
	isReported := slices.ContainsFunc(w.program.Statuses, func(status rule.Status) bool {
		return ir.Outermost(status.In.Key) == ir.Outermost(w.result.By) && !examined(status.Failure) && slices.ContainsFunc(status.Answered, isHandlers)
	})
	if len(lost) == 0 || isReported || w.program.IsMetEarlier(w.exit.Entry, w.result.Failure) {
		return nil
	}
	what := lost.describe(w.exit.Call)
	if w.exit.Span.Contains(w.result.At.Site.Span().Start) {
		what = w.result.Left.Code.String()
	}
	does := "returns " + what + ", which " + rpc.Short(w.result.By) + " turns into " + w.result.Sent.Code.String()
	finding := w.exit.Finding(ruleMapper, w.result, w.exit.Name()+" "+does+", so clients lose its code", "let the interceptor pass a status through")
	finding.Root = "let " + rpc.Short(w.result.By) + " pass a status through"
	return []report.Finding{finding}
}

// unread covers a status that is still in the error, where the server does not look.
func (w way) unread(lost losses) []report.Finding {
	_, family, known := lost[0].Status()
	if !known {
		family = lost[0].Value.Family
	}
	what, server := lost.describe(w.exit.Call), w.exit.Entry.Family
	sealed := w.result.Left.Find(func(link *value.Value) bool { return link != lost[0].Value && w.isSealed(link) })
	switch {
	case family != server:
		return []report.Finding{w.finding(ruleHidden, lost, "returns "+what+" as a "+family.String()+" error, which "+server.String()+" does not read", "convert it to a "+server.String()+" error")}
	case sealed != nil:
		return []report.Finding{w.hidden(lost, sealed)}
	case server == rpc.GRPC && !rpc.KeepsWrappedStatus(w.program.GRPC):
		finding := w.finding(ruleOldGRPC, lost, "wraps "+what+", and grpc "+w.program.GRPC+" does not look inside", "return it unwrapped, or use grpc 1.55 or later")
		finding.Root = "upgrade google.golang.org/grpc to 1.55 or later"
		return []report.Finding{finding}
	}
	return nil
}

// isSealed reports whether a value is an error of a type that can't be unwrapped.
func (w way) isSealed(link *value.Value) bool {
	has := func(method string) bool { return w.program.Method(link.Type, method) != nil }
	return link.Is(value.Object) && has("Error") && !has("Unwrap") && !has(rpc.StatusMethod)
}

func (w way) hidden(lost losses, in *value.Value) report.Finding {
	remedy := "give the type an Unwrap method"
	if !w.keepsWrapped() || !w.program.IsOwn(rpc.PackageOf(in.Type)) {
		remedy = w.passOn()
	}
	return w.finding(ruleHidden, lost, "hides "+lost.describe(w.exit.Call)+" in "+rpc.Short(in.Type), remedy)
}

// inside covers the statuses that a plain error holds or quotes, however many plain errors lie between.
func (w way) inside(outermost *cause.Failure) (findings []report.Finding) {
	chain := []*cause.Failure{outermost}
	for i := 0; i < len(chain); i++ {
		outer := chain[i]
		if examined(outer) {
			continue
		}
		inner := outer.Quoted()
		for _, f := range w.program.Proven(inner) {
			if f.IsPlain() && !slices.ContainsFunc(chain, func(have *cause.Failure) bool { return have.Site == f.Site && have.Value == f.Value }) {
				chain = append(chain, f)
			}
		}
		lost := slices.DeleteFunc(w.lostAmong(inner), func(f *cause.Failure) bool {
			code, known := codeOf(f)
			return known && code == w.result.Sent.Code || w.program.IsMetEarlier(w.exit.Entry, f) || outer.SparesEndedStream(f)
		})
		holds := func(f *cause.Failure) bool {
			return outer.Value.Find(func(part *value.Value) bool {
				return part.Kind == f.Value.Kind && part.Code == f.Value.Code && part != outer.Value
			}) != nil
		}
		switch {
		case len(lost) == 0 || lost.all(w.isForLibraryUser) || lost.all(outer.OnlyMentions):
		case !slices.ContainsFunc(lost, holds):
			findings = append(findings, w.at(outer).flattened(outer, lost))
		case w.isSealed(outer.Value):
			findings = append(findings, w.at(outer).hidden(lost, outer.Value))
		default:
			findings = append(findings, w.unread(lost)...)
		}
	}
	return findings
}

// at moves the finding to where the code is lost if that is in the handler's package, since one edit there mends every caller.
func (w way) at(loser *cause.Failure) way {
	for _, place := range []solve.Place{loser.Place, loser.At} {
		if site := place.Site; site.Func.Package == w.exit.In.Package && site.Instr().At.Line > 0 {
			w.exit.Span, w.exit.In, w.exit.Call = site.Span(), site.Func, place.Call
			if site.Func.Free > 0 { // a closure, which is no helper of other functions
				break
			}
		}
	}
	return w
}

func (w way) flattened(text *cause.Failure, lost losses) report.Finding {
	finding := w.finding(ruleFlattened, lost, "keeps only the text of "+lost.describe(w.exit.Call), w.passOn())
	if w.keepsWrapped() && finding.At == text.Site.Span() {
		finding.Fix = rule.KeepStatus(text)
	}
	return finding
}

// keepsWrapped reports whether the server finds a status inside another error.
func (w way) keepsWrapped() bool {
	return rpc.KeepsWrappedStatus(w.program.GRPC) || w.exit.Entry.Family != rpc.GRPC
}

func (w way) passOn() string {
	if w.keepsWrapped() {
		return "wrap the error with %w or return it"
	}
	return "return the error as it is"
}

// isForLibraryUser reports whether a dependency made the status, or got it from its own server, for its own caller, and not for that caller's clients:
// the code that calls it does so through an interface, and can't know of the status.
func (w way) isForLibraryUser(f *cause.Failure) bool {
	return !f.Value.Is(value.Transport) && !w.program.IsOwn(f.At.Site.Func.Package) && isBehindInterface(f, nil)
}
