package why

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// explain says what becomes of a failure that comes about in one way. It returns nil for what is no failure of the entry's.
func (a asker) explain(entry *solve.Entry, failure *solve.Failure, way chain) *Error {
	e := &Error{What: "an error that could not be followed"}
	var origin *cause.Failure
	switch {
	case len(way) > 0:
		origin = way.last()
		if origin.Note == solve.NextNote || failure.Value.IsNil() && origin.How == solve.Failed {
			return nil
		}
		e.What = a.describe(origin)
		a.follow(e, way)
	case failure.Value.IsNil():
		return nil
	case failure.Value == nil && failure.Exit.Valid():
		e.What = "a nil response with no error"
	case failure.Value == nil:
		e.What = "a panic"
	}
	serves := ""
	if entry != nil {
		serves = entry.Method.GoName
		e.step(failure.Exit, "it leaves "+entry.Func.Name, false)
		a.send(e, entry, failure, origin)
	} else {
		e.step(failure.Exit, "it gets here", false)
	}
	if failure.By != "" {
		e.What += ", from the interceptor " + rpc.Short(failure.By)
	}
	if len(e.Path) == 0 {
		e.Path = []report.Step{{Note: "its source is not known"}}
	}
	var why cause.Cause
	if origin != nil {
		if why = origin.Why(serves); why.Kind != cause.None {
			e.Cause, e.Evidence = why.String()+", which calls for "+why.Advice(), evidenceFor(why, origin)
		} else if first := way[0].Why(serves); first.Callers() {
			why, e.Cause, e.Evidence = first, "its source is "+first.String()+", which calls for "+first.Advice(), evidenceFor(first, way[0])
		}
	}
	e.Silence = a.silence(entry, failure, origin, why)
	return e
}

// send says what the interceptors make of a failure, and what clients get.
func (a asker) send(e *Error, entry *solve.Entry, failure *solve.Failure, origin *cause.Failure) {
	chained := slices.DeleteFunc(slices.Clone(entry.Servers), func(server *solve.Server) bool { return len(a.Hops(entry, server, failure)) == 0 })
	for _, server := range chained {
		on := ""
		if server.At.Valid() && slices.ContainsFunc(chained, func(other *solve.Server) bool { return other.At != server.At }) {
			on = ", on the server of " + server.At.Span().Start.Short()
		}
		for _, hop := range a.Hops(entry, server, failure) {
			step := e.hop(hop)
			if a.passesLine(hop) {
				e.passed = append(e.passed, source.Span{Start: a.At})
			}
			if step.Note += on; !slices.Contains(e.Interceptors, step) {
				e.Interceptors = append(e.Interceptors, step)
			}
		}
	}
	answers := slices.Concat(failure.Sent...)
	for i, sent := range answers {
		if answers[i] = a.Translated(sent, entry, a.with.Translators); answers[i].By != sent.By {
			step := report.Step{Note: rpc.Short(answers[i].By) + ", as the settings declare it, makes it " + sentWords(answers[i])}
			if !slices.Contains(e.Interceptors, step) {
				e.Interceptors = append(e.Interceptors, step)
			}
		}
		if sent = answers[i]; sent.Form == solve.Coded || sent.Form == solve.Uncoded {
			e.Codes = append(e.Codes, sent.Code)
		}
	}
	slices.Sort(e.Codes)
	e.Codes, e.Wire = slices.Compact(e.Codes), alternatives(answers)
	for _, gap := range a.GapsOf(entry, failure, a.with) {
		// Each error that can't be followed is the same value, so one failure may have the gaps of several.
		if origin == nil || origin.How != solve.Gap || strings.HasSuffix(gap.Reason, origin.Note) {
			e.Gaps = append(e.Gaps, gap)
		}
	}
}

func (e *Error) hop(hop solve.Hop) report.Step {
	changed := slices.DeleteFunc(slices.Clone(hop.Sent), func(sent solve.Sent) bool { return sent.By != hop.Name })
	step := report.Step{Note: rpc.Short(hop.Name) + " leaves it as it is"}
	if hop.Func != nil {
		step.At = hop.Func.At
	}
	if len(changed) == 0 {
		return step
	}
	if step.Note = rpc.Short(hop.Name) + " makes it " + alternatives(changed); len(changed) < len(hop.Sent) {
		step.Note += ", or leaves it as it is"
	}
	for _, sent := range slices.Backward(changed) {
		for _, made := range sent.Made() {
			if span := made.Site.Span(); span.Start.Valid() && made.Note != solve.NextNote {
				if e.passed = append(e.passed, span); !sent.Doubt || len(changed) == 1 {
					step.At = span.Start
				}
			}
		}
	}
	return step
}

// alternatives words some answers, those that are proven first.
func alternatives(answers []solve.Sent) string {
	var sure, possible []string
	for _, sent := range answers {
		if words := sentWords(sent); !sent.Doubt && !slices.Contains(sure, words) {
			sure = append(sure, words)
		}
	}
	for _, sent := range answers {
		if words := sentWords(sent); !slices.Contains(sure, words) && !slices.Contains(possible, words) {
			possible = append(possible, words)
		}
	}
	if len(possible) > 0 {
		sure = append(sure, "perhaps "+strings.Join(possible, " or "))
	}
	return strings.Join(sure, ", or ")
}

func sentWords(sent solve.Sent) string {
	switch sent.Form {
	case solve.Success:
		return "OK (no error)"
	case solve.Coded:
		return sent.Code.String()
	case solve.Uncoded:
		return "Unknown (no status)"
	case solve.PassedOn:
		return "whichever code " + cmp.Or(sent.RPC, "another server") + " sends"
	case solve.Transport:
		return "the transport's code"
	case solve.Crash:
		return "nothing (an unrecovered panic)"
	default:
		return "a code that is not known"
	}
}

func evidenceFor(why cause.Cause, origin *cause.Failure) string {
	subject := cmp.Or(why.Subject, "the error")
	switch why.Evidence {
	case cause.Project:
		return "the project gives the same error that code at " + why.Precedent.Short()
	case cause.Sentinel:
		return "the failure is, or was tested to be, " + cmp.Or(why.Subject, "an error with that meaning")
	case cause.Parser:
		if !why.Callers() {
			return subject + " is given nothing of the request"
		}
		return "the parser " + subject + " failed on data of the request"
	case cause.Validator:
		return cmp.Or(why.Subject, "the call that failed") + " reads only the request"
	case cause.Condition, cause.Shape:
		return "the condition that leads to " + origin.At.Site.Span().Start.Short() + ", and what it reads"
	case cause.Callee:
		return "all that the failed call can return has this cause"
	default:
		return "the words of its message alone"
	}
}

// silence says why there is no finding, should there be none.
func (a asker) silence(entry *solve.Entry, failure *solve.Failure, origin *cause.Failure, why cause.Cause) string {
	if entry == nil {
		return "it is not seen to leave a handler from here"
	}
	if failure.Value == nil {
		return "no rule judges what a handler does not return as an error"
	}
	verdict := a.Gate(entry, failure.Value, failure.Usual, a.with.Translators)
	if len(failure.Usual) == 0 && len(failure.Sent) > 0 { // a refusal, which is judged in its interceptor
		verdict.Sent = failure.Sent[0][0]
	}
	if verdict.Refused == "" && origin != nil {
		verdict.Refused = a.Gate(nil, origin.Value, nil, nil).Refused
	}
	switch {
	case verdict.Refused != "":
		return "nothing is proven, as " + verdict.Refused
	case origin == nil:
		return "its source is not known"
	case verdict.Form == solve.PassedOn || verdict.Form == solve.Transport:
		return "it keeps the code that it came with"
	case verdict.Form == solve.Uncoded && !why.Callers() && origin.IsDefensive():
		return "only a programming error could trigger it"
	case verdict.Form != solve.Coded || verdict.Code == catalog.Unknown:
	case why.Kind == cause.None:
		return "there is no evidence against " + verdict.Code.String()
	case why.Accepts(verdict.Code):
		return verdict.Code.String() + " fits its cause"
	}
	return "no rule that is on objects to it"
}
