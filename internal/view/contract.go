package view

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Contract returns what a handler can send. It fails for a decorator whose handlers' contracts already include it.
func (w *World) Contract(handler *flow.Entry, grpc string, translators []settings.Translator) (api.Contract, bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, inner := range w.handlers[handler.Method.GoName] {
		if slices.ContainsFunc(w.decorators(inner), func(outer *flow.Entry) bool { return outer.Key == handler.Key }) && len(inner.Wraps) == 0 {
			return api.Contract{}, false
		}
	}
	return w.contractOf(handler, grpc, translators), true
}

// leaving is an error on its way out, with the return or the interceptor that it started from.
type leaving struct {
	flow.Origin
	exit        source.Span
	interceptor string
}

func (w *World) contractOf(handler *flow.Entry, grpc string, translators []settings.Translator) api.Contract {
	var contract api.Contract
	var returned []leaving
	decorators := w.decorators(handler)
	var refused flow.Set
	for _, outer := range decorators {
		refused = append(refused, w.decorated(outer, nil)...)
	}
	for _, o := range refused {
		returned = append(returned, leaving{Origin: o})
	}
	for _, exit := range handler.Exits {
		origins := w.resolve(exit.Origins).Map(flow.Origin.Settled)
		if !origins.Any(flow.OfKind(flow.Param, flow.Method, flow.Opaque, flow.Downstream)) {
			contract.Resolved++
		}
		if inner := origins; len(decorators) > 0 {
			origins = nil
			for _, outer := range decorators {
				origins = append(origins, w.decorated(outer, inner)...)
			}
		}
		for _, o := range origins {
			if o.Birth == nil || !refused.Any(func(own flow.Origin) bool { return own.Born().At == o.Born().At && own.Code == o.Code }) {
				returned = append(returned, leaving{Origin: o, exit: exit.At})
			}
		}
	}
	p := w.passageOf(handler, grpc, translators)
	for _, r := range p.routes {
		errors := returned
		for _, s := range r.stages {
			var passed []leaving
			for _, e := range errors {
				for _, o := range s.pass(flow.Set{e.Origin}) {
					passed = append(passed, leaving{o, e.exit, e.interceptor})
				}
			}
			for _, o := range s.own {
				passed = append(passed, leaving{Origin: o, interceptor: s.key})
			}
			errors = passed
		}
		if r.open {
			addGap(&contract, handler.At, "its server may have interceptors that could not be traced")
		}
		for _, e := range errors {
			if e.Origin = p.onWire(e.Settled()); e.Has(flow.Unsure) || r.doubtful {
				e.exit = source.Span{}
			}
			w.addError(&contract, handler, e)
		}
	}
	slices.SortFunc(contract.Codes, func(a, b api.Sent) int { return cmp.Compare(a.Code, b.Code) })
	slices.Sort(contract.PassesOn)
	contract.PassesOn = slices.Compact(contract.PassesOn)
	return contract
}

func (w *World) addError(c *api.Contract, handler *flow.Entry, e leaving) {
	at := cmp.Or(e.exit.Start, handler.At)
	switch e.Kind {
	case flow.Nil, flow.Stream: // the transport's own
	case flow.Status:
		addCode(c, e.Code, conditionOf(e, handler))
	case flow.Plain:
		addCode(c, catalog.Unknown, conditionOf(e, handler))
	case flow.Context:
		for _, code := range []catalog.Code{catalog.Canceled, catalog.DeadlineExceeded} {
			if e.Code == code || e.Code == catalog.OK {
				addCode(c, code, conditionOf(e, handler))
			}
		}
	case flow.Downstream:
		name := cmp.Or(rpc.Short(e.Name), "another server")
		if service, method, ok := w.called(e.Name); ok {
			name = service.FullName(method)
		}
		c.PassesOn = append(c.PassesOn, name)
	case flow.Method:
		addGap(c, at, "calls "+rpc.Short(e.Name)+", an interface method with no known implementation")
	case flow.Param, flow.Opaque:
		addGap(c, at, "returns an error that could not be followed: "+cmp.Or(e.Name, "an argument"))
	}
}

func conditionOf(e leaving, handler *flow.Entry) api.Condition {
	birth, why := e.Born(), cause.Of(e.Origin, handler.Method.GoName)
	condition := api.Condition{
		At: birth.At.Start, Function: birth.Function, Exit: e.exit, Interceptor: e.interceptor,
		Message: birth.Message, ServerFault: why.Kind == cause.ServerFault,
	}
	if why.Callers() {
		condition.Guard = why.String()
	}
	if answered := e.From; len(e.IDs) > 0 {
		condition.Sentinel = e.IDs[0]
	} else if len(answered) > 0 && answered.All(func(o flow.Origin) bool { return len(o.IDs) > 0 && o.IDs[0] == answered[0].IDs[0] }) {
		condition.Sentinel, condition.SentinelText = answered[0].IDs[0], answered[0].Born().Message
	}
	return condition
}

func addGap(c *api.Contract, at source.Pos, reason string) {
	if gap := (api.Gap{At: at, Reason: reason}); !slices.Contains(c.Gaps, gap) {
		c.Gaps = append(c.Gaps, gap)
	}
}

func addCode(c *api.Contract, code catalog.Code, condition api.Condition) {
	at := slices.IndexFunc(c.Codes, func(sent api.Sent) bool { return sent.Code == code })
	if at < 0 {
		at, c.Codes = len(c.Codes), append(c.Codes, api.Sent{Code: code})
	}
	if sent := &c.Codes[at]; !slices.Contains(sent.Conditions, condition) {
		sent.Conditions = append(sent.Conditions, condition)
	}
}
