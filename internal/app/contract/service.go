package contract

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// service is the RPCs of one service, laid out for a reader.
type service struct {
	name string
	rpcs []RPC
	// shared has, for each refusal that interceptors add to most of the methods, the methods that lack it.
	shared map[refusal][]string
}

type refusal struct {
	code catalog.Code
	when string
}

// row is a code with its conditions, as they are printed.
type row struct {
	code catalog.Code
	when []string
	// made has, for each of a method's own conditions, the ways to come by it.
	made [][]api.Condition
}

// services groups RPCs that are in the order of their names.
func services(rpcs []RPC) []service {
	var all []service
	for _, rpc := range rpcs {
		if name, _ := rpc.Names(); len(all) == 0 || all[len(all)-1].name != name {
			all = append(all, service{name: name})
		}
		all[len(all)-1].rpcs = append(all[len(all)-1].rpcs, rpc)
	}
	for i := range all {
		all[i].shared = sharedRefusals(all[i].rpcs)
	}
	return all
}

func sharedRefusals(rpcs []RPC) map[refusal][]string {
	shared := map[refusal][]string{}
	for _, rpc := range rpcs {
		for _, answer := range rpc.Answers {
			for _, c := range answer.cases {
				if c.Interceptor != "" {
					shared[refusal{answer.Code, c.when}] = nil
				}
			}
		}
	}
	for refused := range shared {
		for _, rpc := range rpcs {
			if _, method := rpc.Names(); len(rpc.refusals(refused)) == 0 {
				shared[refused] = append(shared[refused], method)
			}
		}
		if lack := len(shared[refused]); len(rpcs)-lack <= max(lack, 1) {
			delete(shared, refused)
		}
	}
	return shared
}

// refusals returns the situations in which an interceptor refuses in that way.
func (r RPC) refusals(refused refusal) []situation {
	return where(r.answer(refused.code).cases, func(c situation) bool { return c.Interceptor != "" && c.when == refused.when })
}

// answer returns an empty answer for a code that the RPC lacks.
func (r RPC) answer(code catalog.Code) Answer {
	if at := slices.IndexFunc(r.Answers, func(a Answer) bool { return a.Code == code }); at >= 0 {
		return r.Answers[at]
	}
	return Answer{Code: code}
}

// sharedRows returns what stands once, for the whole service.
func (s service) sharedRows() []row {
	var rows []row
	for refused, lack := range s.shared {
		var adapters []string
		for _, rpc := range s.rpcs {
			if cases := rpc.refusals(refused); len(cases) > 0 && len(adapters) == 0 {
				adapters = rpc.only(cases)
			}
		}
		text := refused.when + remark("only from ", adapters) + remark("except in ", lack)
		at := slices.IndexFunc(rows, func(r row) bool { return r.code == refused.code })
		if at < 0 {
			at, rows = len(rows), append(rows, row{code: refused.code})
		}
		rows[at].when = append(rows[at].when, text)
	}
	for _, r := range rows {
		slices.SortFunc(r.when, compareWhen)
	}
	slices.SortFunc(rows, func(a, b row) int { return int(a.code) - int(b.code) })
	return rows
}

// rows returns what an RPC sends besides what the service shares.
func (s service) rows(rpc RPC) []row {
	var rows []row
	_, method := rpc.Names()
	for _, answer := range rpc.Answers {
		own := where(answer.cases, func(c situation) bool {
			lack, shared := s.shared[refusal{answer.Code, c.when}]
			return !shared || slices.Contains(lack, method)
		})
		texts := wordsOf(own)
		made := make([][]api.Condition, len(texts))
		for i, text := range texts {
			for _, c := range where(own, func(c situation) bool { return c.when == text }) {
				made[i] = append(made[i], c.Condition)
			}
			texts[i] += remark("only from ", rpc.only(where(answer.cases, func(c situation) bool { return c.when == text })))
		}
		if len(texts) > 0 {
			rows = append(rows, row{answer.Code, texts, made})
		}
	}
	return rows
}

func remark(lead string, names []string) string {
	if len(names) == 0 {
		return ""
	}
	return " (" + lead + strings.Join(names, ", ") + ")"
}
