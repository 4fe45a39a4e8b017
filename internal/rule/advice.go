package rule

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file holds the parts of a finding that the flow policies share: how an error is named, and its path.

// Finding starts a finding about the code that a failure is given. It leads to the failure that is answered, if one is given.
func (s Status) Finding(rule, message string, answered ...*cause.Failure) report.Finding {
	if len(answered) == 0 {
		answered = s.From()
	}
	return report.Finding{
		Rule: rule, At: s.Span, Message: message,
		Origin: s.Code.String() + " " + Name(s.Failure, s.At.Call), Trace: Trace(s.Failure, answered, s.Span),
	}
}

// Finding starts a finding about an error that a handler returns. One that an interceptor could make false says so.
func (e Exit) Finding(rule string, result Result, problem, advice string) report.Finding {
	if result.AsItStands && e.importable && result.Form == solve.Uncoded {
		problem += ", unless an interceptor that is not in view maps it"
	}
	return report.Finding{
		Rule: rule, At: e.Span, Message: problem + "; " + advice,
		Origin: Name(result.Failure, e.Call), Trace: Trace(result.Failure, result.From(), e.Span),
	}
}

// Name returns what to call the function of an exit.
func (e Exit) Name() string {
	if e.In.Role.Type != rpc.OtherType && strings.Contains(e.In.Key, "$") {
		return "the interceptor in " + e.In.Name
	}
	return e.In.Name
}

// Answers starts a sentence on a status: "Pay answers a duplicate with Internal".
func (s Status) Answers(what string) string {
	sentence := s.In.Name + " answers " + what + " with "
	switch {
	case s.By != "":
		return sentence + "an error that " + rpc.Short(s.By) + " turns into " + s.Code.String()
	case s.Returned:
		return sentence + s.Code.String() + " from " + Source(s.Failure, nil)
	}
	return sentence + s.Code.String()
}

// OwnFailure names the call of a store, a backend or the system that has failed: "the server's own failure (sql.Row.Scan, store.go:19)".
func OwnFailure(key string, at ir.Site) string {
	return "the server's own failure (" + rpc.Short(key) + ", " + at.Span().Start.Short() + ")"
}

// OnlyRecorded continues a sentence on a stream's failure. grpc has sent its status by then, so the client is not misled.
const OnlyRecorded = ", so interceptors, logs and metrics record the wrong code"

// PassOn advises on a status that takes the place of a stream's own error.
func (s Status) PassOn() string {
	if slices.ContainsFunc(s.Siblings(), func(from *cause.Failure) bool { return from.Value.Sentinel == rpc.EOF }) {
		return "return that error as it is, unless it is io.EOF"
	}
	return "return that error as it is"
}

// UnlessRefused continues advice to blame the server for some failures, if a value of the request can cause one of them too.
func UnlessRefused(failures ...*cause.Failure) string {
	if slices.ContainsFunc(failures, (*cause.Failure).GivesRequestToDatabase) {
		return ", unless the database has refused a value of the request"
	}
	if slices.ContainsFunc(failures, (*cause.Failure).GivesRequestToCommand) {
		return ", unless the command has refused a value of the request"
	}
	return ""
}

// Plain describes a plain error as seen from a call: by its words if it is made there, or else by where it comes from.
func Plain(f *cause.Failure, from *solve.Call) string {
	const maxLength = 40
	words := []rune(strings.Join(strings.Fields(f.Message()), " "))
	if from == nil || f.At.Site.Func != from.Func || !f.IsAnonymous() || len(words) == 0 {
		return "a plain error from " + Source(f, from)
	}
	if len(words) > maxLength {
		words = append(words[:maxLength], []rune("...")...)
	}
	return "the plain error " + strconv.Quote(string(words)) + " (" + f.At.Site.Span().Start.Short() + ")"
}

// Effect says what a code makes clients do.
func Effect(code catalog.Code) string {
	return cmp.Or(map[catalog.Code]string{
		catalog.Internal: "clients see a server fault", catalog.Unknown: "clients see a server fault",
		catalog.DataLoss:        "clients hear of lost data",
		catalog.Unavailable:     "clients retry in vain",
		catalog.InvalidArgument: "clients are told to fix their request", catalog.OutOfRange: "clients are told to fix their request",
		catalog.NotFound:           "clients take the entity for absent",
		catalog.PermissionDenied:   "clients take the call for forbidden",
		catalog.Unauthenticated:    "clients sign in again in vain",
		catalog.FailedPrecondition: "clients are told to change the system's state",
		catalog.Unimplemented:      "clients take the method for missing",
	}[code], "clients act on the wrong cause")
}

// Name identifies an error with no line number, so that a baseline survives edits.
func Name(f *cause.Failure, from *solve.Call) string {
	if f.At.Call == from && f.Message() != "" {
		return strings.Join(strings.Fields(f.Message()), " ")
	}
	return rpc.Short(f.Callee(from))
}

// Source says where an error is made, as seen from a call: "ledger.Book.Settle (made in checkOpen, ledger.go:19)".
// It names the implementation of an interface. With no call, it is seen from the outermost.
func Source(f *cause.Failure, from *solve.Call) string {
	place, name, inside := f.Cited(), "", false
	switch {
	case place.Site != f.At.Site:
		name = place.Site.Instr().Callee()
	case f.How == solve.Failed || f.How == solve.Loaded:
		name = f.Note
	case f.How == solve.Made && f.At.Call == from && f.Site.Func != f.At.Site.Func && f.At.Site.Instr().Op == ir.Invoke:
		return rpc.Short(f.Site.Func.Key) + " (" + f.Site.Span().Start.Short() + ")" // an implementation that always fails
	}
	for call := place.Call; call != nil && call.Caller != nil && (from == nil || call.Func != from.Func); call = call.Caller {
		if key := ir.Outermost(call.Func.Key); from == nil || !strings.HasPrefix(from.Func.Key, key) {
			name, inside = key, true
		}
	}
	if keys := f.Sentinels(); name == "" && len(keys) > 0 {
		name = keys[0]
	}
	function, at := place.Site.Func.Name, place.Site.Span().Start.Short()
	if inside && rpc.LastName(name) != function {
		return rpc.Short(name) + " (made in " + function + ", " + at + ")"
	}
	return cmp.Or(rpc.Short(name), function) + " (" + at + ")"
}

const (
	madeNote  = "the error is made"
	builtNote = "the error is built"
)

// Trace returns an error's path, from the first of the failures that it answers to the finding's place.
func Trace(f *cause.Failure, answered []*cause.Failure, end source.Span) []report.Step {
	var steps []report.Step
	add := func(at source.Pos, note string) {
		sameLine := func(step report.Step) bool { return step.At.File == at.File && step.At.Line == at.Line }
		if at.Valid() && !slices.ContainsFunc(steps, sameLine) {
			steps = append(steps, report.Step{At: at, Note: note})
		}
	}
	follow := func(f *cause.Failure, note string, until *solve.Call) {
		place := f.Cited()
		add(place.Site.Span().Start, note+" in "+place.Site.Func.Name)
		for call := place.Call; call != nil && call != until && call.Caller != nil && !end.Contains(place.Site.Span().Start); call = call.Caller {
			if call.Exit.Valid() && call.Exit.Span() == end { // the handler may be called by another
				break
			}
			if call.Site.Valid() && call.Site.Instr().At.Line > 0 {
				key := ir.Outermost(call.Func.Key)
				add(call.Site.Span().Start, "comes out of "+rpc.Short(key))
			}
		}
	}
	if len(answered) > 0 {
		follow(answered[0], "the failure starts", f.At.Call)
	}
	if f.Cited().Site == f.At.Site {
		for _, declared := range f.Declared() {
			add(declared.Site.Span().Start, "the error is declared")
		}
		if f.Choice != nil {
			add(f.Choice.Written().Span().Start, "the code is chosen")
		} else if f.Site != f.At.Site {
			add(f.Site.Span().Start, builtNote)
		}
	}
	follow(f, madeNote, nil)
	if add(end.Start, "and goes to the client"); len(steps) < 2 {
		return nil
	}
	return steps
}
