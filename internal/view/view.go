// Package view shows packages as their clients see them: interfaces resolved, decorators and interceptors applied.
package view

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Package is what the flow policies judge.
type Package struct {
	Path string
	// GRPC is the version of grpc that it is built with.
	GRPC        string
	Statuses    []Status
	Exits       []Exit
	Slips       []flow.Slip
	Inspections []flow.Inspection
	Servers     []flow.Server

	world       *World
	translators []settings.Translator
}

// Status is a place where a failure gets its code.
type Status struct {
	flow.Construction
	At source.Span
	// Function is the one that At is in.
	Function string
	Cause    cause.Cause
	// Returned marks a status whose cause only shows at a handler's return, which is then its place.
	Returned bool
	// By is the interceptor or decorator that gives the code, if one does.
	By string
}

// Alone views one package with no knowledge of the rest of its module.
func Alone(pkg *flow.Package, translators []settings.Translator) *Package {
	return newWorld([]*flow.Package{pkg}, false).View(pkg, translators)
}

// View shows a package in this world.
func (w *World) View(pkg *flow.Package, translators []settings.Translator) *Package {
	w.mu.Lock()
	defer w.mu.Unlock()
	p := &Package{Path: pkg.Path, GRPC: pkg.GRPC, Slips: pkg.Slips, Inspections: pkg.Inspections, Servers: pkg.Servers, world: w, translators: translators}
	for i := range pkg.Entries {
		p.Exits = append(p.Exits, w.exitsOf(&pkg.Entries[i], pkg, translators)...)
	}
	replaced := p.replaced()
	for _, built := range pkg.Constructions {
		if isOneOfSeveral(built.Origin) {
			continue
		}
		built.Origin.From = w.causesOf(built.Origin)
		birth := built.Origin.Born()
		status := Status{Construction: built, At: birth.At, Function: birth.Function, Cause: cause.Of(built.Origin, built.Serves)}
		if fate := replaced[birth.At.Start]; fate.By != "" {
			status.Origin.Code, status.By = fate.Seen.Code, fate.By
		}
		p.Statuses = append(p.Statuses, status)
	}
	p.addReturned()
	return p
}

// isOneOfSeveral reports whether a helper may or may not give the code here. A mapper's last resort is judged in any case.
func isOneOfSeveral(o flow.Origin) bool {
	form := o.Why().Form
	lastResort := o.Code == catalog.Unknown && o.Has(flow.Chosen) && (form == flow.Failure || form == flow.Unguarded)
	return o.Has(flow.Unsure) && o.Has(flow.Inherited) && !lastResort
}

// causesOf resolves the failures that a status answers. If none can happen, what the branch tested still tells its intent.
func (w *World) causesOf(status flow.Origin) flow.Set {
	resolved := w.resolve(status.From)
	if len(resolved) == 0 || status.Why().Tests.Any(flow.Test.Recognises) {
		return status.From
	}
	// A method named Validate is a validator whoever implements it.
	if status.From.All(func(o flow.Origin) bool { return cause.Of(o, "").Kind == cause.BadRequest }) {
		return status.From
	}
	return resolved
}

// replaced finds the statuses to which an interceptor always gives another code, and returns what becomes of each.
func (p *Package) replaced() map[source.Pos]Outcome {
	replaced := map[source.Pos]Outcome{}
	for _, exit := range p.Exits {
		for _, o := range exit.Outcomes {
			if o.Left.Kind != flow.Status {
				continue
			}
			at := o.Left.Born().At.Start
			if before, seen := replaced[at]; seen && before.By == "" || o.Seen.Kind != flow.Status || o.Seen.Code == o.Left.Code {
				o = Outcome{}
			}
			replaced[at] = o
		}
	}
	return replaced
}

func (p *Package) addReturned() {
	judged := map[source.Pos]bool{}
	for _, status := range p.Statuses {
		judged[status.At.Start] = judged[status.At.Start] || status.Cause.Kind != cause.None
	}
	for _, exit := range p.Exits {
		for _, o := range exit.Outcomes {
			if o.Seen.Kind != flow.Status || o.Seen.How != flow.Ordinary {
				continue
			}
			if o.Left.Kind == flow.Status { // what an interceptor makes of it is judged with its construction
				o.Seen, o.By = o.Left, ""
			}
			status := Status{At: o.At, Function: exit.Entry.Name, Returned: true, By: o.By}
			status.Origin, status.Serves, status.Reached = o.Seen, exit.Entry.Method.GoName, true
			if o.By != "" {
				status.Origin.From, status.Origin.Flags = flow.Set{o.Left}, o.Seen.Flags|flow.Mapped|flow.Inherited
			} else if o.Left.Via == nil && !o.Left.Has(flow.Deferred) || o.Left.Has(flow.Served) || judged[o.Left.Born().At.Start] {
				continue
			}
			status.Cause = cause.Of(status.Origin, status.Serves)
			// Where the status was built, all but whose data it was about could be seen.
			if o.By != "" || status.Cause.Kind == cause.BadRequest && status.Cause.Evidence != cause.Sentinel && o.Left.Interfaces == 0 {
				p.Statuses = append(p.Statuses, status)
			}
		}
	}
}

// Idempotent reports whether a client's method calls an RPC that is declared safe to repeat.
func (p *Package) Idempotent(clientMethod string) bool {
	_, method, _ := p.world.called(clientMethod)
	return method.Idempotent
}

// CodedLater reports whether a handler's plain errors get their codes on the way out, from an interceptor or a decorator.
func (p *Package) CodedLater(handlerKey string) bool {
	w := p.world
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, handler := range w.handlers[rpc.LastName(handlerKey)] {
		if handler.Key == handlerKey && (len(w.decorators(handler)) > 0 || slices.ContainsFunc(w.passageOf(handler, p.GRPC, p.translators).routes, route.givesCodes)) {
			return true
		}
	}
	return len(p.translators) > 0
}

// Sends returns the codes that a client's method can receive from its handlers, if they are all known.
func (p *Package) Sends(clientMethod string) (codes []catalog.Code, complete bool) {
	w := p.world
	w.mu.Lock()
	defer w.mu.Unlock()
	service, method, ok := w.called(clientMethod)
	if !ok || !w.linked {
		return nil, false
	}
	for _, handler := range w.handlers[method.GoName] {
		if served, _, _ := w.RPC(handler); served.Name != service.Name || source.IsDoubleType(rpc.LastName(handler.Receiver)) {
			continue
		}
		contract := w.contractOf(handler, p.GRPC, p.translators)
		if !contract.Complete() {
			return nil, false
		}
		for _, sent := range contract.Codes {
			codes = append(codes, sent.Code)
		}
		complete = true
	}
	slices.Sort(codes)
	return slices.Compact(codes), complete
}
