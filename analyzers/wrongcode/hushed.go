package wrongcode

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// hushed covers an outage that reaches the handler as the false of a predicate, and so passes for a missing entity:
//
//	func (s *store) exists(id string) bool { return s.db.QueryRow(query, id).Scan(new(int)) == nil }
func hushed(program *rule.Program, status rule.Status, own catalog.Code) []report.Finding {
	guard := status.At.Site.Guard()
	if status.Code != catalog.NotFound || status.Entry == nil || status.Returned || status.Guard.Form != cause.Check || guard == nil || len(guard.Tests) != 1 {
		return nil
	}
	asked := ir.Site{Func: status.At.Site.Func, Reg: guard.Tests[0].Cond}
	if guard.Tests[0].Holds || !asked.Instr().Calls() {
		return nil
	}
	predicates, _ := program.Callees(asked)
	for _, predicate := range predicates {
		if query, ok := failsAsFalse(predicate); ok && program.IsOwn(predicate.Package) {
			return []report.Finding{status.Finding(ruleServerFault, status.Answers(rule.OwnFailure(query.Instr().Callee(), query))+
				", since "+predicate.Name+" is false for any error, so "+rule.Effect(status.Code)+"; return the error too, and give that one "+own.String()+", or Unavailable for an outage")}
		}
	}
	return nil
}

// failsAsFalse returns the call of a database whose error a predicate only tests for nil, to be false if it is not.
func failsAsFalse(predicate *ir.Func) (ir.Site, bool) {
	for test := range predicate.Sites {
		if !test.ComparesNil() || test.Arg(0).Instr().Sort != ir.Error || len(test.Arg(0).Uses()) != 1 {
			continue
		}
		if query := cause.FailedCall(test.Arg(0)); rpc.IsDatabase(rpc.PackageOf(query.Instr().Callee())) && isFalseOnFailure(test) {
			return query, true
		}
	}
	return ir.Site{}, false
}

func isFalseOnFailure(test ir.Site) bool {
	for ret := range test.Func.Ends(ir.Return) {
		if len(ret.Instr().Args) != 1 {
			continue
		}
		failed := func(passed ir.Test) bool { return passed.Cond == test.Reg && test.ProvesFailure(passed.Holds) }
		if answer := ret.Returned(0); answer == test && test.ProvesFailure(false) || answer.Instr().Name == "false" && slices.ContainsFunc(ret.Tests(), failed) {
			return true
		}
	}
	return false
}

// untested covers an outage that passes for a missing entity because the result of a call is tested before its error, or instead:
//
//	order, _ := s.store.Get(ctx, id)
//	if order == nil {
func untested(program *rule.Program, status rule.Status, own catalog.Code) (findings []report.Finding) {
	if status.Code != catalog.NotFound || status.Entry == nil {
		return nil
	}
	misses := []rule.Status{status}
	for _, from := range status.Answered {
		misses = append(misses, program.Behind(status, from))
	}
	for _, miss := range misses {
		call, ok := miss.UntestedCall()
		if !ok || !program.IsOwn(call.Func.Package) {
			continue
		}
		if outage := queryBehind(program, call); outage.Valid() {
			miss.Span, miss.In = miss.At.Site.Span(), miss.At.Site.Func
			findings = append(findings, miss.Finding(ruleServerFault, miss.Answers(rule.OwnFailure(outage.Instr().Callee(), outage))+
				", since it does not test that error first, so "+rule.Effect(status.Code)+"; give that one "+own.String()+", or Unavailable for an outage"))
		}
	}
	return findings
}

// queryBehind returns the call of a database that a call is, or that it is proven to fail for.
func queryBehind(program *rule.Program, call ir.Site) ir.Site {
	if call.Instr().Results == 1 && rpc.IsDatabase(rpc.PackageOf(call.Instr().Callee())) { // its result keeps the error
		return call
	}
	for _, failure := range program.Evaluate(call.Result(int(call.Instr().Results) - 1)) {
		for _, origin := range program.Proven(program.Evidence(failure)) {
			if outage := origin.Outage(false); outage != nil && rpc.IsDatabase(rpc.PackageOf(outage.Note)) {
				return cause.FailedCall(outage.Site)
			}
		}
	}
	return ir.Site{}
}
