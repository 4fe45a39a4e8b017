// Package advice holds the parts of a finding that the flow policies share: how an error is named, its path, and the fixes.
package advice

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// OnStatus starts a finding about the code that a failure is given.
func OnStatus(rule string, status view.Status, message string) report.Finding {
	return report.Finding{
		Rule: rule, At: status.At, Message: message,
		Origin: status.Origin.Code.String() + " " + Name(status.Origin), Trace: Trace(status.Origin, status.At),
	}
}

// OnOutcome starts a finding about an error that a handler returns.
func OnOutcome(rule string, outcome view.Outcome, message string) report.Finding {
	return report.Finding{Rule: rule, At: outcome.At, Message: message, Origin: Name(outcome.Left), Trace: Trace(outcome.Left, outcome.At)}
}

// Answers starts a sentence on a status: "Pay answers a duplicate with Internal".
func Answers(status view.Status, what string) string {
	sentence := status.Function + " answers " + what + " with " + status.Origin.Code.String()
	switch {
	case status.By != "":
		return status.Function + " answers " + what + " with an error that " + rpc.Short(status.By) + " turns into " + status.Origin.Code.String()
	case status.Returned:
		return sentence + " from " + Source(status.Origin)
	}
	return sentence
}

// OnlyRecorded continues a sentence on a stream's failure. grpc has sent its status by then, so the client is not misled.
const OnlyRecorded = ", so interceptors, logs and metrics record the wrong code; "

// Plain describes a plain error: by its words if it is made on the spot, or else by where it comes from.
func Plain(o flow.Origin) string {
	const maxLength = 40
	words := []rune(strings.Join(strings.Fields(o.Born().Message), " "))
	if o.Via != nil || len(o.IDs) > 0 || len(words) == 0 || o.Has(flow.Inherited) {
		return "a plain error from " + Source(o)
	}
	if len(words) > maxLength {
		words = append(words[:maxLength], []rune("...")...)
	}
	return "the plain error " + strconv.Quote(string(words)) + " (" + o.Born().At.Start.Short() + ")"
}

// Effect says what a code makes clients do.
func Effect(code catalog.Code) string {
	switch code {
	case catalog.Internal, catalog.Unknown:
		return "clients see a server fault"
	case catalog.DataLoss:
		return "clients hear of lost data"
	case catalog.Unavailable:
		return "clients retry in vain"
	case catalog.InvalidArgument, catalog.OutOfRange:
		return "clients are told to fix their request"
	case catalog.NotFound:
		return "clients take the entity for absent"
	case catalog.PermissionDenied:
		return "clients take the call for forbidden"
	case catalog.Unauthenticated:
		return "clients sign in again in vain"
	case catalog.FailedPrecondition:
		return "clients are told to change the system's state"
	default:
		return "clients act on the wrong cause"
	}
}

// Name identifies an error with no line number, so that a baseline survives edits.
func Name(o flow.Origin) string {
	switch {
	case o.Via != nil && o.Via.Callee != "":
		return rpc.Short(o.Via.Callee)
	case o.Born().Message != "":
		return strings.Join(strings.Fields(o.Born().Message), " ")
	}
	return rpc.Short(o.Name)
}

// Source says where an error is born: "ledger.Book.checkOpen (ledger.go:19)". It names the implementation of an interface.
func Source(o flow.Origin) string {
	birth, name := o.Born(), rpc.Short(o.Name)
	if o.Via != nil && o.Via.Callee != "" {
		name = rpc.Short(o.Via.Callee)
	}
	for hop := o.Via; hop != nil; hop = hop.Inner {
		if !hop.At.Valid() {
			name = rpc.Short(hop.Callee)
			break
		}
	}
	if name == "" && len(o.IDs) > 0 {
		name = rpc.Short(o.IDs[0])
	}
	if !birth.At.Start.Valid() {
		return cmp.Or(name, "a call")
	}
	if o.Via != nil && name != "" && rpc.LastName(name) != birth.Function {
		return name + " (made in " + birth.Function + ", " + birth.At.Start.Short() + ")"
	}
	return cmp.Or(name, birth.Function) + " (" + birth.At.Start.Short() + ")"
}

// Trace returns an error's path, from the failure that it answers to the finding's place.
func Trace(o flow.Origin, end source.Span) []report.Step {
	var steps []report.Step
	add := func(at source.Pos, note string) {
		sameLine := func(step report.Step) bool { return step.At.File == at.File && step.At.Line == at.Line }
		if at.Valid() && !slices.ContainsFunc(steps, sameLine) {
			steps = append(steps, report.Step{At: at, Note: note})
		}
	}
	follow := func(o flow.Origin, note string) {
		add(o.Born().At.Start, note+" in "+o.Born().Function)
		var hops []*flow.Hop
		for hop := o.Via; hop != nil; hop = hop.Inner {
			hops = append(hops, hop)
		}
		for _, hop := range slices.Backward(hops) {
			add(hop.At, "comes out of "+cmp.Or(rpc.Short(hop.Callee), "a call"))
		}
	}
	if len(o.From) > 0 {
		follow(o.From[0], "the failure starts")
	}
	add(o.Born().Home.Start, map[bool]string{true: "the code is chosen", false: "the error is declared"}[o.Kind == flow.Status])
	follow(o, "the error is made")
	if add(end.Start, "and goes to the client"); len(steps) < 2 {
		return nil
	}
	return steps
}

// Codes lists the codes of some statuses, in numeric order.
func Codes(origins flow.Set) []catalog.Code {
	var codes []catalog.Code
	for _, o := range origins.Filter(flow.OfKind(flow.Status)) {
		codes = append(codes, o.Code)
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}
