package view

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Contract is what a handler can send, after its decorators and interceptors.
type Contract struct {
	// Codes are in numeric order.
	Codes []Sent
	// Gaps say why Codes may be incomplete.
	Gaps []string
	// Resolved counts the handler's returns whose every origin is known.
	Resolved int
}

// Sent is one code and the errors that arrive with it.
type Sent struct {
	Code catalog.Code
	From flow.Set
}

// Contract returns what a handler can send. It fails for a decorator whose handlers' contracts already include it.
func (w *World) Contract(handler *flow.Entry, grpc string, translators []settings.Translator) (Contract, bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, inner := range w.handlers[handler.Method.GoName] {
		if slices.ContainsFunc(w.decorators(inner), func(outer *flow.Entry) bool { return outer.Key == handler.Key }) && len(inner.Wraps) == 0 {
			return Contract{}, false
		}
	}
	return w.contractOf(handler, grpc, translators), true
}

func (w *World) contractOf(handler *flow.Entry, grpc string, translators []settings.Translator) Contract {
	var contract Contract
	var returned flow.Set
	for _, exit := range handler.Exits {
		origins := w.resolve(exit.Origins).Map(flow.Origin.Settled)
		if returned = append(returned, origins...); !origins.Any(flow.OfKind(flow.Param, flow.Method, flow.Opaque, flow.Downstream)) {
			contract.Resolved++
		}
	}
	if decorators := w.decorators(handler); len(decorators) > 0 {
		inner := returned
		returned = nil
		for _, outer := range decorators {
			returned = append(returned, w.decorated(outer, inner)...)
		}
	}
	p := w.passageOf(handler, grpc, translators)
	for _, r := range p.routes {
		errors := returned
		for _, s := range r.stages {
			var passed flow.Set
			for _, o := range errors {
				passed = append(passed, s.pass(flow.Set{o})...)
			}
			errors = slices.Concat(passed, s.own)
		}
		if r.open {
			contract.addGap("its server may have interceptors that could not be traced")
		}
		for _, o := range errors {
			contract.add(p.onWire(o.Settled()))
		}
	}
	slices.SortFunc(contract.Codes, func(a, b Sent) int { return cmp.Compare(a.Code, b.Code) })
	slices.Sort(contract.Gaps)
	return contract
}

func (c *Contract) add(o flow.Origin) {
	switch o.Kind {
	case flow.Nil, flow.Stream: // the transport's own
	case flow.Status:
		c.addCode(o.Code, o)
	case flow.Plain:
		c.addCode(catalog.Unknown, o)
	case flow.Context:
		for _, code := range []catalog.Code{catalog.Canceled, catalog.DeadlineExceeded} {
			if o.Code == code || o.Code == catalog.OK {
				c.addCode(code, o)
			}
		}
	case flow.Downstream:
		c.addGap("passes on the codes of " + cmp.Or(rpc.Short(o.Name), "another server"))
	case flow.Method:
		c.addGap("calls " + rpc.Short(o.Name) + ", an interface method with no known implementation")
	case flow.Param, flow.Opaque:
		c.addGap("returns an error that could not be followed: " + cmp.Or(o.Name, "an argument"))
	}
}

func (c *Contract) addGap(reason string) {
	if !slices.Contains(c.Gaps, reason) {
		c.Gaps = append(c.Gaps, reason)
	}
}

func (c *Contract) addCode(code catalog.Code, o flow.Origin) {
	at := slices.IndexFunc(c.Codes, func(sent Sent) bool { return sent.Code == code })
	if at < 0 {
		at, c.Codes = len(c.Codes), append(c.Codes, Sent{Code: code})
	}
	if sent := &c.Codes[at]; !sent.From.Any(func(have flow.Origin) bool { return have.Born().At == o.Born().At }) {
		sent.From = append(sent.From, o)
	}
}
