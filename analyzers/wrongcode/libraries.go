package wrongcode

import (
	"regexp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file covers a library that refuses a value of the request with an error which is not followed as one of its own.

// These match what a program would look for in such an error.
var (
	testsAbsence = regexp.MustCompile(`(?i)not.?found|ReasonForError`)
	testsLength  = regexp.MustCompile(`(?i)too.?long|72 bytes`)
)

// refusedByLibrary judges a status that answers every error of a library's function with Internal.
func refusedByLibrary(program *rule.Program, status rule.Status) (findings []report.Finding) {
	for _, failed := range ordinaryErrorsBehind(program, status) {
		lead := status.In.Name + " does not map "
		where := " from " + rule.Source(failed, status.At.Call) + ", so clients see " + status.Code.String() + " for "
		switch {
		case failed.How != solve.Failed:
		case rpc.FindsObject(failed.Site.Instr().Callee()) && missesRequested(program, status, failed):
			findings = append(findings, status.Finding(ruleUnmapped, lead+"the not-found error"+where+"a missing entity; test for it and use NotFound", failed))
		case rpc.IsRedis(failed.Note) && failed.MayMissRow() && !failed.FollowsWrite() && !failed.IsOfListedRecord() && !cause.Creates(status.Serves()):
			findings = append(findings, status.Finding(ruleUnmapped, lead+"redis.Nil"+where+"a missing entity; test for it and use NotFound", failed))
		case failed.Note == rpc.HashPassword && mayBeTooLong(program, status, failed):
			findings = append(findings, status.Finding(ruleUnmapped, lead+rpc.Short(rpc.TooLongPassword)+where+"a password of over 72 bytes; check its length first and use InvalidArgument", failed))
		}
	}
	return findings
}

// missesRequested reports whether the request names the object, and nothing has looked for it before or asks if it is missing.
func missesRequested(program *rule.Program, status rule.Status, failed *cause.Failure) bool {
	const keyArg = 2 // after the receiver and the context; what follows may be the object to fill
	if len(failed.Site.Instr().Args) <= keyArg {
		return false
	}
	key := failed.Argument(keyArg).Reads
	isNamed := key.Has(cause.Request) && !key.Has(cause.ByRequest)
	isExpected := failed.IsFoundBefore() || failed.FollowsWrite() || failed.IsOfListedRecord() || cause.Creates(status.Serves()) || failed.MustSucceedIfAbsent()
	return isNamed && !isExpected && !mayGiveOneOf(program, status, failed, testsAbsence, catalog.NotFound, catalog.FailedPrecondition)
}

func mayBeTooLong(program *rule.Program, status rule.Status, failed *cause.Failure) bool {
	if password := failed.Argument(0); !password.IsCallers() || password.MayBeBounded() || program.MayBeScreened(status.Entry, failed) {
		return false
	}
	isLimit := func(instr ir.Instr) bool { return instr.Op == ir.Global && instr.Name == rpc.TooLongPassword }
	hash := program.Body(rpc.HashPassword)
	return hash != nil && slices.ContainsFunc(hash.Instrs, isLimit) && !mayGiveOneOf(program, status, failed, testsLength, catalog.InvalidArgument)
}

// mayGiveOneOf reports whether the project may tell a refusal from a call's other errors: it names it, or has a code that fits it.
func mayGiveOneOf(program *rule.Program, status rule.Status, failed *cause.Failure, named *regexp.Regexp, fitting ...catalog.Code) bool {
	fits := func(code catalog.Code) bool { return slices.Contains(fitting, code) }
	return failed.MayBeSortedBy(named) || slices.ContainsFunc(program.CodesFor(status.Entry, failed), fits)
}

// ordinaryErrorsBehind returns the errors with no sentinel that come to a status, as they are or with other words in their place.
func ordinaryErrorsBehind(program *rule.Program, status rule.Status) []*cause.Failure {
	if status.Repeats {
		status.Answered = nil
	}
	failures := append([]*cause.Failure{status.Failure}, status.Answered...)
	for _, answered := range status.Answered {
		if answered.ReplacesAny() {
			failures = append(failures, answered.From()...)
		}
	}
	return slices.DeleteFunc(program.Proven(failures), func(f *cause.Failure) bool { return len(f.Sentinels()) > 0 || f.MayBeOfOtherCallback() })
}
