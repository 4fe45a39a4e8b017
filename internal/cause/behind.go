package cause

import (
	"iter"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file asks about a failure together with all those that it answers: what they read, and who can make them happen.

// Behind yields the failure and all that it answers, and so on.
func (f *Failure) Behind(yield func(*Failure) bool) {
	f.behindWhile(func(*Failure) bool { return true })(yield)
}

// behindWhile leaves out the failures that do not count, and what lies behind only those.
func (f *Failure) behindWhile(counts func(*Failure) bool) iter.Seq[*Failure] {
	return func(yield func(*Failure) bool) {
		var all []*Failure
		if counts(f) {
			all = append(all, f)
		}
		for i := 0; i < len(all) && yield(all[i]); i++ {
			for _, from := range all[i].From() {
				if !from.isAmong(all) && counts(from) {
					all = append(all, from)
				}
			}
		}
	}
}

// Inputs returns all that the failure's guard, and the failed calls behind it, read.
func (f *Failure) Inputs() (reads Reads) {
	for behind := range f.Behind {
		reads |= behind.Guard.Reads
	}
	return reads
}

// IsKeyed reports whether the failure is about something that the request names, and not something that a record refers to.
func (f *Failure) IsKeyed() bool {
	for behind := range f.Behind {
		if guard := behind.Guard; guard.Keyed || guard.Form != Input && guard.Reads.Has(Request|ByRequest|BySecret) {
			return true
		}
		if (behind.Guard.Form != Answer || behind.Guard.Recognises()) && behind.IsAbsence() && behind.isOfKeyedQuery() {
			return true
		}
	}
	return false
}

// isOfKeyedQuery reports whether the failure comes out of the last of a chain of methods, one of which takes a key
// of the caller's. A builder keeps that in itself, where it is not followed:
//
//	client.Order.Query().Where(order.ID(req.Id)).Only(ctx)
func (f *Failure) isOfKeyedQuery() bool {
	for place, ok := f.At.Outer(); ok; place, ok = place.Outer() {
		for link := place.Site; link.Instr().Op == ir.Call && link.Instr().Has(ir.OnReceiver); link = link.Arg(0) {
			given := f.finder.argumentsOf(link, place.Call)
			takesPredicates := link.Arg(len(link.Instr().Args)-1).Instr().Sort == ir.List // a library has made them of the key
			if link != place.Site && !setsField(rpc.LastName(link.Instr().Name)) && (given.Has(Request) || takesPredicates && given.Has(ByRequest)) {
				return true
			}
		}
	}
	return false
}

// IsOperational reports whether the failure is, or answers, that of a database or the system, which can fail on any call.
func (f *Failure) IsOperational() bool {
	for behind := range f.Behind {
		isOfLibrary := behind.Guard.Form == Input && behind.How == solve.Failed
		if isOfLibrary && rpc.IsInternals(rpc.PackageOf(behind.Note)) && rpc.FuncOf(behind.Note).Role != rpc.Parses {
			return true
		}
	}
	return false
}

// ActsOnRequest reports whether the system fails on an address, a path or a command that the request gives.
func (f *Failure) ActsOnRequest() bool {
	for behind := range f.Behind {
		if home := rpc.PackageOf(behind.Note); behind.How == solve.Failed && rpc.IsInternals(home) && !rpc.IsDatabase(home) && behind.Guard.Reads.Has(Request) {
			return true
		}
	}
	return false
}

// GivesRequestToDatabase reports whether the failure is, or answers, that of a statement which is given part of the request.
func (f *Failure) GivesRequestToDatabase() bool { return f.givesRequestTo(rpc.IsDatabase) }

// GivesRequestToCommand is the same for a program that the server runs.
func (f *Failure) GivesRequestToCommand() bool {
	return f.givesRequestTo(func(path string) bool { return path == "os/exec" })
}

func (f *Failure) givesRequestTo(isLibrary func(path string) bool) bool {
	for behind := range f.Behind {
		if behind.How == solve.Failed && isLibrary(rpc.PackageOf(behind.Note)) && behind.Guard.Keyed {
			return true
		}
	}
	return false
}

// IsBeyondCaller reports whether the guards behind the failure read the server's own state, and nothing that may be the caller's.
func (f *Failure) IsBeyondCaller() bool {
	var reads Reads
	for behind := range f.Behind {
		if behind.How == solve.Gap || behind.Guard.Form == Unguarded || behind.isOfKeyedQuery() {
			return false
		}
		reads |= behind.Guard.Reads | behind.Guard.Within
	}
	return reads.Has(Other) && !reads.Has(Request|ByRequest|Metadata|Call|Untraced|Stored)
}

// Outage returns the call behind the failure that can fail whatever the request says, or nil. That is any call of a
// database or of another service, and one of the system or of a client library that is given nothing of the caller's.
// With anyInput, that of a client library counts whatever it is given.
func (f *Failure) Outage(anyInput bool) *Failure {
	for behind := range f.behindWhile(func(f *Failure) bool { return !f.isParticular() }) {
		if behind.How == solve.Failed && behind.canBeDown(anyInput || f.isUnkeyed() && !behind.Guard.Reads.Has(Request|ByRequest|Metadata)) {
			return behind
		}
	}
	return nil
}

// isParticular reports whether the failure stands for one known error, and not for whatever a call fails with.
func (f *Failure) isParticular() bool {
	isNamed := f.Value.Sentinel != "" && (f.How == solve.Failed || f.finder.meaningOf(f.Value.Sentinel) != None && !f.ReplacesAny())
	return isNamed || len(f.Found) > 0 || f.Guard.Recognises() && !f.relaysSentinel()
}

// canBeDown takes the failure of a call. That of a client library counts only if the caller says so.
func (f *Failure) canBeDown(ofAnyClient bool) bool {
	isOfDatabase := rpc.IsDatabase(rpc.PackageOf(f.Note)) && !rpc.IsParserName(rpc.LastName(f.Note))
	isOfService := f.Value.Is(value.Remote) && f.Value.Code == catalog.OK && f.finder.IsOwn(f.Site.Func.Package)
	isOfWeb := rpc.SendsHTTP(f.Note) && (ofAnyClient || !f.Guard.Reads.Has(Request|ByRequest|Metadata))
	return f.IsOperational() && (isOfDatabase || f.ofCall().Kind == ServerFault) || isOfService || isOfWeb || ofAnyClient && f.isOfClientLibrary()
}

// relaysSentinel reports whether the branch has recognised only sentinels of the user's that name no cause.
func (f *Failure) relaysSentinel() bool {
	return f.Value.Sentinel != "" && !slices.ContainsFunc(f.Guard.Tests, func(test Test) bool {
		return test.Holds && (!f.finder.IsOwn(rpc.PackageOf(test.Key)) || f.finder.meaningOf(test.Key) != None)
	})
}

// isOfClientLibrary reports whether the failure is that of a library's function which takes a context.
func (f *Failure) isOfClientLibrary() bool {
	return f.Value.Is(value.Library) && f.Site.Instr().Calls() && rpc.FuncOf(f.Note).Role != rpc.Parses && contextOf(f.Site).Valid()
}

// isUnkeyed reports whether no call on the way to the failure is given anything of the request.
func (f *Failure) isUnkeyed() bool {
	for place, ok := f.At.Outer(); ok; place, ok = place.Outer() {
		if place.Site.Instr().Calls() && f.finder.argumentsOf(place.Site, place.Call) != 0 {
			return false
		}
	}
	return true
}
