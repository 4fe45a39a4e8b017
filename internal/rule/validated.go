package rule

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file weighs the rules in a message's definition, where an interceptor holds requests against them.

// rulesOf returns those of the package that declares an entry's request.
func (p *Program) rulesOf(entry *solve.Entry) []rpc.Rule {
	if entry.Method.Request == "" {
		return nil
	}
	if messages := p.Load(rpc.PackageOf(entry.Method.Request)); messages != nil {
		return messages.Rules
	}
	return nil
}

// breaksRule reports whether a failure is that a field of the request with a rule is empty, out of range or malformed.
// What the rule demands is not read, so any rule is taken to screen the field.
func (p *Program) breaksRule(entry *solve.Entry, failure *cause.Failure) bool {
	isOfForm := failure.Guard.Form == cause.Check && failure.Guard.Bounds || failure.How == solve.Failed && !rpc.Unpacks(failure.Note)
	hasRule := func(rule rpc.Rule) bool {
		return rule.Message == rpc.LastName(entry.Method.Request) && rule.Field != "" && failure.Guard.ReadsOnlyField(rule.Field)
	}
	return isOfForm && slices.ContainsFunc(p.rulesOf(entry), hasRule) && failure.Why(entry.Method.GoName).Kind == cause.BadRequest
}

// mayBreakRule reports whether a rule may be about what a failure reads: one of the request, or of a message that may be
// inside it. A validator with no rules in view may check anything.
func (p *Program) mayBreakRule(entry *solve.Entry, reads cause.Reads) bool {
	if !p.isValidated(entry) {
		return false
	}
	rules := p.rulesOf(entry)
	return len(rules) == 0 || slices.ContainsFunc(rules, func(rule rpc.Rule) bool {
		if rule.Message == rpc.LastName(entry.Method.Request) {
			return rule.Field == "" || reads.HasField(rule.Field)
		}
		return !strings.HasSuffix(rule.Message, "Request") && (rule.Field == "" || reads.HasField(rule.Field))
	})
}
