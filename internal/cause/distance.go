package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file judges errors that are born far from the handler: the further in, the less they say about the call.

// OfReturned returns the cause of one of the errors that a handler returns from a call. The further in it is born,
// the less its own guard says about the call, so there it takes a sentinel.
func OfReturned(o flow.Origin, serves string) Cause {
	found := Of(o, serves)
	deep := o.Interfaces > 0 || o.Via != nil && o.Via.Inner != nil && o.Via.Inner.Inner != nil
	switch reads := inputsOf(o); {
	case found.Kind == NotFound && o.Via != nil && reads.Has(flow.Untraced) && !reads.Has(flow.Request) && !isOutcomeOfCall(o, NotFound, serves):
		return Cause{} // the key may be another entity's
	case !deep || found.Kind == ServerFault, found.Evidence == Parser && o.Interfaces < 2:
		return found
	case isRemote(o) || found.Evidence != Sentinel || o.Interfaces > 0 && o.Born().InDependency:
		return Cause{}
	case found.Kind == NotFound || found.Kind == Duplicate:
		if !isOutcomeOfCall(o, found.Kind, serves) {
			return Cause{}
		}
	case found.Kind != Conflict && o.Interfaces > 0 && len(o.From) > 0:
		return Cause{}
	}
	return found
}

// Missed returns a failure among those that a status answers whose own cause deserves another code.
func Missed(status flow.Origin, serves string) (flow.Origin, Cause, bool) {
	if status.Why().Form != flow.Failure || status.Why().Tests.Any(flow.Test.Recognises) {
		return flow.Origin{}, Cause{}, false
	}
	if !status.Has(flow.Mapped) && !status.Why().Args.NothingButRequest() {
		return flow.Origin{}, Cause{}, false
	}
	for _, from := range status.From {
		found := meaningOfChain(from, Keyed(from) || status.Why().Args.OnlyRequest())
		readsBack := found.Kind == NotFound && rpc.StartsWithAny(serves, "Create") // what it has just made must be there
		if from.Kind == flow.Plain && !from.Has(flow.Unsure) && !readsBack && isOutcomeOfCall(from, found.Kind, serves) {
			return from, found, true
		}
	}
	return flow.Origin{}, Cause{}, false
}

// Unparsed returns a failure among those that a status answers alike which is a parser's refusal of the request.
func Unparsed(status flow.Origin) (flow.Origin, Cause, bool) {
	if status.Why().Form != flow.Failure || status.Why().Tests.Any(flow.Test.Recognises) {
		return flow.Origin{}, Cause{}, false
	}
	for _, from := range status.From {
		found := Of(from, "")
		parsed := found.Kind == BadRequest && found.Evidence == Parser && !from.Born().InDependency
		if parsed && from.Kind == flow.Plain && from.Interfaces == 0 && !from.Has(flow.Unsure) {
			return from, found, true
		}
	}
	return flow.Origin{}, Cause{}, false
}

// Disguised returns a failure that a status answers as a stranger, because it keeps only the text of a sentinel that was tested for.
func Disguised(status flow.Origin, serves string) (flow.Origin, Cause, bool) {
	for _, from := range status.From.Filter(func(o flow.Origin) bool { return o.How == flow.Flattened && !o.Has(flow.Unsure) }) {
		for _, sentinel := range from.From {
			found := meaningOfChain(sentinel, Keyed(sentinel))
			tested := status.Why().Tests.Any(func(t flow.Test) bool { return !t.Holds && t.Op == flow.Is && slices.Contains(sentinel.IDs, t.Key) })
			keyed := found.Kind == NotFound || found.Kind == Duplicate
			if tested && found.Callers() && !sentinel.Has(flow.Unsure) && !isRemote(from) && (!keyed || isOutcomeOfCall(sentinel, found.Kind, serves)) {
				return from, found, true
			}
		}
	}
	return flow.Origin{}, Cause{}, false
}

// isOutcomeOfCall reports whether a store's sentinel is what the call that it comes out of is there to find out,
// and not an accident of one of its steps.
func isOutcomeOfCall(o flow.Origin, kind Kind, serves string) bool {
	if o.Via == nil {
		return kind == NotFound || kind == Duplicate
	}
	callee := strings.ToLower(rpc.LastName(o.Via.Callee))
	switch {
	case isRemote(o):
		return false
	case kind == NotFound && o.Interfaces > 1:
		return namesEntity(serves) && rpc.StartsWithAny(callee, "get", "find") && strings.EqualFold(callee, o.Born().Function)
	case kind == NotFound:
		return !rpc.StartsWithAny(callee, "create", "add", "insert", "list", "search", "upsert") && strings.EqualFold(callee, o.Born().Function) ||
			rpc.StartsWithAny(callee, "get", "find", "load", "lookup", "fetch")
	}
	// Whether a statement can meet a duplicate is in the schema, so only the store that the handler calls itself counts.
	return kind == Duplicate && rpc.StartsWithAny(callee, "create", "add", "insert", "register", "save", "put") && o.Interfaces < 2
}

// Concerns reports whether a status that was made further in is news to the caller, as opposed to a code
// for the server's own use of a helper, or one that a catch-all mapper might give a driver's error.
// Args is what the call that it came out of was given.
func Concerns(status flow.Origin, args flow.Reads) bool {
	if status.Has(flow.Served) && status.Interfaces > 0 {
		return false // which of the service's handlers is behind the interface depends on the wiring
	}
	if status.Code == catalog.NotFound && status.Born().Says.OnlyRequest() && !isRemote(status) {
		return true // its message names what the request does
	}
	if isRemote(status) || status.Interfaces > 0 && IsDefensive(status) || status.Has(flow.Mapped|flow.Chosen) && status.From.All(func(o flow.Origin) bool { return o.Has(flow.Open) || o.Kind == flow.Opaque }) {
		return false
	}
	reads := inputsOf(status)
	named := reads.Has(flow.Request|flow.ByRequest|flow.Metadata) && !reads.Has(flow.Untraced)
	switch status.Code {
	case catalog.Internal, catalog.DataLoss, catalog.Unknown:
		return false
	case catalog.InvalidArgument, catalog.OutOfRange:
		return Of(status, "").Kind == BadRequest || named && !reads.Has(flow.Stored) && !status.Has(flow.Served) || status.Why().Form == flow.Unguarded && args != flow.Reads{}
	case catalog.NotFound, catalog.AlreadyExists, catalog.FailedPrecondition:
		return named || status.Why().Form == flow.Unguarded
	case catalog.Unauthenticated, catalog.PermissionDenied:
		return named || status.Why().Form != flow.Failure || reads.Has(flow.Call|flow.Untraced) || status.Interfaces == 0 && status.From.Any(flow.OfKind(flow.Method))
	default:
		return status.Interfaces < 2
	}
}

// isRemote reports whether a failure is born beyond a service and its store, where it is about something other than the request names.
func isRemote(o flow.Origin) bool { return o.Interfaces > 2 }

// IsOperational reports whether an error is, or answers, that of a database or the system, which can fail on any call.
func IsOperational(o flow.Origin) bool {
	return o.Why().Form == flow.Input && rpc.IsInternals(rpc.PackageOf(o.Name)) && rpc.FuncOf(o.Name).Role != rpc.Parses || o.From.Any(IsOperational)
}

// IsDefensive reports whether an error is born so far in, by a check of the code's own, that it may well never happen:
// below an interface's implementation, where the callers have their own checks, or in a dependency.
func IsDefensive(o flow.Origin) bool {
	if o.Via == nil {
		return false
	}
	if o.Why().Form == flow.Input {
		return rpc.FuncOf(o.Name).Role == rpc.Encodes && o.Interfaces > 0 || rpc.FuncOf(o.Name).Role == rpc.HardlyFails
	}
	if o.Why().Form == flow.Failure && len(o.From) > 0 && o.Kind == flow.Plain {
		if o.From.All(func(from flow.Origin) bool { return rpc.FuncOf(from.Name).Role == rpc.HardlyFails }) {
			return true
		}
		return len(o.IDs) == 0 && o.From.All(func(from flow.Origin) bool {
			return from.Kind == flow.Plain && (o.Born().InDependency || o.Interfaces > 0 && (rpc.FuncOf(from.Name).Role == rpc.Encodes || from.Why().Form != flow.Input && len(from.From)+len(from.IDs) == 0))
		})
	}
	direct := o.Via.Inner == nil || !o.Via.Inner.At.Valid() && o.Via.Inner.Inner == nil
	return o.Born().InDependency && (o.Kind == flow.Status || len(o.IDs) == 0) || o.Interfaces > 0 && !direct && (o.Kind == flow.Status || ofIdentity(o).Kind == None)
}
