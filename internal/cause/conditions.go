package cause

import (
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file weighs a branch on anything but an error.

// ofCondition covers a branch on anything but an error.
func ofCondition(o flow.Origin, phrase Kind, serves string) Cause {
	guard := o.Why()
	reads, lookup := guard.Reads, guard.Name == "" || rpc.StartsWithAny(rpc.LastName(guard.Name), "Load", "Lookup", "Get", "Find")
	byKey := reads.Has(flow.Request|flow.ByRequest) && reads.Has(flow.Other)
	switch {
	case rpc.FuncOf(guard.Name).Role == rpc.Limits:
		return Cause{Kind: Exhausted, Evidence: Guard}
	case reads.Has(flow.Metadata) && !reads.Has(flow.Other|flow.Request) && (phrase == Unauthenticated || reads.Has(flow.Credential) && phrase != Denied):
		return Cause{Kind: Unauthenticated, Evidence: Guard}
	case reads.OnlyRequest() && phrase == None && unsupported.MatchString(o.Born().Message):
		return ofRequestCheck(guard, BadRequest).allowing(catalog.FailedPrecondition)
	case reads.OnlyRequest():
		return ofRequestCheck(guard, phrase)
	case guard.Bounds && reads.Has(flow.Request) && reads.Has(flow.Other) && noRoom.MatchString(o.Born().Message):
		return Cause{Kind: Exhausted, Evidence: Phrase, Subject: "no space"}.allowing(catalog.FailedPrecondition, catalog.OutOfRange, catalog.InvalidArgument)
	case guard.Bounds && reads.Has(flow.Request) && !reads.Has(flow.ByRequest|flow.Metadata) && phrase != Exhausted && overLimit.MatchString(o.Born().Message):
		return Cause{Kind: BadRequest, Evidence: Guard}.allowing(catalog.FailedPrecondition, catalog.Unavailable)
	case byKey && guard.Form == flow.Miss && (phrase == NotFound || phrase == None && lookup && namesEntity(serves) && !surprise.MatchString(o.Born().Message)):
		return Cause{Kind: NotFound, Evidence: Guard}
	case byKey && guard.Form == flow.Hit && (phrase == Duplicate || phrase == None && guard.Name == "" && rpc.StartsWithAny(serves, "Create")):
		return Cause{Kind: Duplicate, Evidence: Guard}
	case byKey && phrase == NotFound && guard.Empty && fieldName.MatchString(guard.Name) && !strings.HasSuffix(strings.TrimSuffix(guard.Name, "()"), "s"):
		return Cause{} // the entity is there, and lacks a part
	case byKey && isAbsent(o, phrase, serves):
		return Cause{Kind: NotFound, Evidence: Phrase}
	case (phrase == NotFound || phrase == Duplicate) && !byKey:
		return Cause{}
	case phrase == NotFound || phrase == Duplicate:
		return Cause{Kind: phrase, Evidence: Phrase}
	}
	return ofPhrase(phrase, guard)
}

// namesEntity reports whether an RPC is about the one entity that its request names.
func namesEntity(serves string) bool { return rpc.StartsWithAny(serves, "Get", "Delete", "Update") }

// isAbsent reports whether a message quotes the request and says that what it names is not there.
func isAbsent(o flow.Origin, phrase Kind, serves string) bool {
	return namesEntity(serves) && o.Born().Says.Has(flow.Request) && (phrase == NotFound || absence.MatchString(o.Born().Message))
}

// endsSearch reports whether the last line of a handler says that what it was asked for is not there.
func endsSearch(o flow.Origin, phrase Kind, serves string) bool {
	return o.Born().Function == serves && (isAbsent(o, phrase, serves) || phrase == NotFound && namesEntity(serves))
}

func ofRequestCheck(guard flow.Guard, phrase Kind) Cause {
	switch {
	case phrase == Precondition:
		phrase = BadRequest // of the request alone, "must be set before" is a rule of its form
	case phrase == Unimplemented || phrase == Denied || phrase == Exhausted || phrase == Outage:
		return ofPhrase(phrase, guard)
	case phrase == NotFound && !guard.Bounds:
		return Cause{Kind: NotFound, Evidence: Phrase}.allowing(catalog.InvalidArgument)
	case !guard.Within.NothingButRequest() && phrase != BadRequest:
		return Cause{} // the request is wrong only given the server's state
	}
	found := Cause{Kind: BadRequest, Evidence: Guard}
	if field := fieldName.FindStringSubmatch(guard.Name); field != nil {
		found.Subject = map[bool]string{true: "a request with no ", false: "a request with a bad "}[guard.Empty] + strings.ReplaceAll(words(field[1]+field[2]), " ", "_")
	}
	// A request that asks for one value and not another may be well formed.
	if !guard.Within.NothingButRequest() || !guard.Bounds && phrase != BadRequest {
		return found.allowing(catalog.NotFound, catalog.FailedPrecondition, catalog.Unavailable)
	}
	return found
}

// ofPhrase covers the causes that words alone can show.
func ofPhrase(phrase Kind, guard flow.Guard) Cause {
	if phrase == BadRequest || phrase == NotFound || phrase == Duplicate || phrase == Precondition && guard.Form == flow.Unguarded {
		return Cause{}
	}
	return Cause{Kind: phrase, Evidence: Phrase}
}
