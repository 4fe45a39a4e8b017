package cause

import (
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// ofCondition covers a branch on anything but an error.
func (f *Failure) ofCondition(phrase Kind, serves string) Cause {
	guard, message := f.Guard, f.Message()
	reads, lookup := guard.Reads, guard.Name == "" || looksUp(rpc.LastName(guard.Name))
	byKey := reads.Has(Request|ByRequest) && reads.Has(Other)
	switch {
	case rpc.FuncOf(guard.Name).Role == rpc.Limits:
		return Cause{Kind: Exhausted, Evidence: Condition}
	case reads.Has(Metadata) && !reads.Has(Other|Request) && (phrase == Unauthenticated || reads.Has(Credential) && phrase != Denied):
		return Cause{Kind: Unauthenticated, Evidence: Condition}
	case reads.OnlyRequest() && phrase == None && unsupported.MatchString(message):
		return ofRequestCheck(guard, BadRequest).allowing(catalog.FailedPrecondition)
	case reads.OnlyRequest():
		return ofRequestCheck(guard, phrase)
	case f.refusesKnownCaller() && (phrase == None || phrase == BadRequest):
		return byShape(Denied, "").refusing(catalog.Unauthenticated)
	case reads.Has(Metadata|Untraced) && reads.Has(ByRequest) && foreign.MatchString(message):
		return Cause{Kind: Denied, Evidence: Phrase, Subject: "not the owner"}
	case phrase == None && !reads.Has(Request|ByRequest|Metadata|Stored|Untraced) && disabled.MatchString(message):
		return Cause{Kind: Precondition, Evidence: Phrase, Subject: "a feature that is switched off", standsAlone: true}.allowing(catalog.InvalidArgument)
	case phrase == None && !reads.Has(Request|ByRequest|Metadata) && notYet.MatchString(message):
		return Cause{Kind: Outage, Evidence: Phrase}.allowing(catalog.FailedPrecondition)
	case guard.Bounds && byKey && noRoom.MatchString(message):
		return Cause{Kind: Exhausted, Evidence: Phrase, Subject: "no space"}.allowing(catalog.FailedPrecondition, catalog.OutOfRange, catalog.InvalidArgument)
	case guard.Bounds && reads.Has(Request) && !reads.Has(ByRequest|Metadata) && phrase != Exhausted && overLimit.MatchString(message):
		return Cause{Kind: BadRequest, Evidence: Condition}.allowing(catalog.FailedPrecondition, catalog.Unavailable)
	case byKey && phrase == NotFound && guard.Empty && countsWrites(guard.Name):
		return Cause{Kind: NotFound, Evidence: Condition}
	case byKey && guard.Form == Miss && (phrase == NotFound || phrase == None && lookup && namesEntity(serves) && !surprise.MatchString(message)):
		return Cause{Kind: NotFound, Evidence: Condition}
	case byKey && guard.Form == Hit && (phrase == Duplicate || phrase == None && guard.Name == "" && Creates(serves)):
		return Cause{Kind: Duplicate, Evidence: Condition}
	case byKey && phrase == NotFound && guard.Empty && fieldName.MatchString(guard.Name) && !strings.HasSuffix(strings.TrimSuffix(guard.Name, "()"), "s"):
		return Cause{} // the entity is there, and lacks a part
	case byKey && f.saysAbsent(phrase, serves):
		return Cause{Kind: NotFound, Evidence: Phrase}
	case (phrase == NotFound || phrase == Duplicate) && !byKey:
		return Cause{}
	case phrase == NotFound || phrase == Duplicate:
		return Cause{Kind: phrase, Evidence: Phrase}
	case phrase == None && !surprise.MatchString(message):
		return f.ofShape(serves)
	}
	return ofPhrase(phrase, guard)
}

// refusesKnownCaller reports whether the guard asks what the signed-in user may do, and so has got past who that is:
//
//	if user.Role != admin {
func (f *Failure) refusesKnownCaller() bool {
	isSurprised := surprise.MatchString(f.Message()) || absence.MatchString(f.Message())
	return !isSurprised && (f.Guard.OfRole || f.Guard.Reads.Has(Identity) && lacksRight(f.Guard.Name))
}

// ofShape covers a branch whose words say little, or are in a language that the table of words lacks.
func (f *Failure) ofShape(serves string) Cause {
	guard, reads := f.Guard, f.Guard.Reads
	missesRecord := guard.Form == Miss && reads.Has(ByRequest) && reads.Has(Stored) && findsOne(rpc.LastName(guard.Name))
	switch {
	case guard.OfOwner:
		return byShape(Denied, "not the owner")
	case f.FollowsWrite(): // it checks the server's own work
	case reads.Has(ByRequest) && refusalIn(f.Message()) != None:
		return byShape(refusalIn(f.Message()), "")
	case guard.OfState && !onlyReads(serves):
		return byShape(Precondition, "")
	case guard.Empty && rpc.CountsMatches(guard.Name) && reads.Has(Request|ByRequest) && changes(f.Function()) && !f.IsFoundBefore():
		return byShape(NotFound, "")
	case missesRecord && !reads.Has(Identity|Credential) && !isLogin(serves):
		return byShape(NotFound, "")
	}
	return Cause{}
}

// saysAbsent reports whether a message quotes the request and says that what it names is not there.
func (f *Failure) saysAbsent(phrase Kind, serves string) bool {
	return namesEntity(serves) && f.Says().Has(Request) && (phrase == NotFound || absence.MatchString(f.Message()))
}

func ofRequestCheck(guard Guard, phrase Kind) Cause {
	switch {
	case phrase == Precondition, phrase == None && rpc.PackageOf(guard.Name) == "regexp":
		phrase = BadRequest // of the request alone, "must be set before" is a rule of its form, and so is a pattern
	case phrase == Unimplemented || phrase == Denied || phrase == Exhausted || phrase == Outage:
		return ofPhrase(phrase, guard)
	case phrase == NotFound && !guard.Bounds:
		return Cause{Kind: NotFound, Evidence: Phrase}.allowing(catalog.InvalidArgument)
	case !guard.Within.NothingButRequest() && phrase != BadRequest:
		return Cause{} // the request is wrong only given the server's state
	}
	found := Cause{Kind: BadRequest, Evidence: Condition}
	if field := fieldName.FindStringSubmatch(guard.Name); field != nil {
		lead := "a request with a bad "
		if guard.Empty {
			lead = "a request with no "
		}
		found.Subject, found.standsAlone = lead+strings.ReplaceAll(words(field[1]+field[2]), " ", "_"), true
	}
	if phrase != BadRequest { // it may repeat itself
		found = found.allowing(catalog.AlreadyExists)
	}
	// A request that asks for one value and not another may be well formed.
	if !guard.Within.NothingButRequest() || !guard.Bounds && phrase != BadRequest {
		return found.allowing(catalog.NotFound, catalog.FailedPrecondition, catalog.Unavailable)
	}
	return found
}

// ofPhrase covers the causes that words alone can show.
func ofPhrase(phrase Kind, guard Guard) Cause {
	if phrase == BadRequest || phrase == NotFound || phrase == Duplicate || phrase == Precondition && guard.Form == Unguarded {
		return Cause{}
	}
	return Cause{Kind: phrase, Evidence: Phrase}
}
