package contract

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// RPC is a method as its clients see it, however many handlers serve it.
type RPC struct {
	// Contract has the method's name, and the gaps and downstream RPCs of all its handlers.
	api.Contract
	// Answers are in the numeric order of their codes.
	Answers []Answer

	handlers []api.Contract
}

// Answer is one code of an RPC.
type Answer struct {
	Code catalog.Code
	// ways counts the code's conditions, in the handler that has most.
	ways  int
	cases []situation
}

// situation is one condition of one handler, in words.
type situation struct {
	api.Condition
	when, identity, handler string
}

// Join returns one RPC for each method of the contracts, in the order of their names.
func Join(contracts []api.Contract) []RPC {
	byMethod := map[string][]api.Contract{}
	for _, contract := range contracts {
		byMethod[contract.Method] = append(byMethod[contract.Method], contract)
	}
	var rpcs []RPC
	for _, method := range slices.Sorted(maps.Keys(byMethod)) {
		rpcs = append(rpcs, join(byMethod[method]))
	}
	return rpcs
}

func join(handlers []api.Contract) RPC {
	joined := RPC{Contract: api.Contract{Method: handlers[0].Method}, handlers: handlers}
	joined.Unserved = !slices.ContainsFunc(handlers, func(handler api.Contract) bool { return !handler.Unserved })
	answers := map[catalog.Code]Answer{}
	for _, handler := range handlers {
		joined.Gaps = append(joined.Gaps, handler.Gaps...)
		joined.PassesOn = append(joined.PassesOn, handler.PassesOn...)
		for _, sent := range handler.Codes {
			answer, cases := answers[sent.Code], situations(handler.Handler, sent)
			answers[sent.Code] = Answer{sent.Code, max(answer.ways, countWays(cases)), append(answer.cases, cases...)}
		}
	}
	joined.PassesOn = sorted(joined.PassesOn)
	joined.Answers = slices.SortedFunc(maps.Values(answers), func(a, b Answer) int { return cmp.Compare(a.Code, b.Code) })
	return joined
}

func situations(handler string, sent api.Sent) []situation {
	conditions := sent.Conditions
	if len(conditions) == 0 {
		conditions = []api.Condition{{}}
	}
	cases := make([]situation, len(conditions))
	for i, condition := range conditions {
		cases[i] = situation{condition, when(sent.Code, condition), identity(condition), handler}
	}
	return cases
}

// countWays counts pairs of an error and a return. That stays the same when checks move into a helper,
// and when a helper takes the place of two equal checks.
func countWays(cases []situation) int {
	type way struct {
		made, exit        source.Pos
		message, sentinel string
	}
	ways := map[way]bool{}
	for _, c := range cases {
		ways[way{c.At, c.Exit.Start, c.Message, c.Sentinel}] = true
	}
	return len(ways)
}

// When returns the code's conditions in words, sorted, with the server's own faults last.
func (a Answer) When() []string { return wordsOf(a.cases) }

func wordsOf(cases []situation) []string {
	texts := make([]string, len(cases))
	for i, c := range cases {
		texts[i] = c.when
	}
	slices.SortFunc(texts, compareWhen)
	return slices.Compact(texts)
}

func compareWhen(a, b string) int {
	switch {
	case a == b:
		return 0
	case a == serverFailed:
		return 1
	case b == serverFailed:
		return -1
	}
	return cmp.Or(cmp.Compare(strings.ToLower(a), strings.ToLower(b)), cmp.Compare(a, b))
}

// Names splits the method's full name: /shop.v1.Shop/Pay is shop.v1.Shop and Pay.
func (r RPC) Names() (service, method string) {
	service, method, _ = strings.Cut(strings.TrimPrefix(r.Method, "/"), "/")
	return service, method
}

// downstream is PassesOn without the descriptions, which may name a part of the source.
func (r RPC) downstream() []string {
	names := slices.Clone(r.PassesOn)
	for i, name := range names {
		if !strings.HasPrefix(name, "/") {
			names[i] = "another server"
		}
	}
	return sorted(names)
}

// only returns the adapters that have the situations, if another is proven to have none of them.
func (r RPC) only(cases []situation) []string {
	var have []string
	differ := false
	for _, handler := range r.handlers {
		if slices.ContainsFunc(cases, func(c situation) bool { return c.handler == handler.Handler }) {
			have = append(have, strings.TrimSuffix(path.Base(handler.Handler), path.Ext(handler.Handler)))
		} else if handler.Complete() {
			differ = true
		}
	}
	if !differ {
		return nil
	}
	return sorted(have)
}

// sorted sorts texts in place, and drops those that repeat.
func sorted(texts []string) []string {
	slices.Sort(texts)
	return slices.Compact(texts)
}

// where returns a copy of the items that pass a test.
func where[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}
