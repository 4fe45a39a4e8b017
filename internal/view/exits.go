package view

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Exit is one return of a handler or an interceptor, with each failure whose fate is proven.
type Exit struct {
	Entry    *flow.Entry
	At       source.Span
	Outcomes []Outcome
}

// Outcome is the fate of one failure.
type Outcome struct {
	// Left is the error as the entry returns it, and Seen as the client receives it.
	Left, Seen flow.Origin
	// By is the interceptor that changed it, if one did.
	By string
	// At is the place in this package to report it at.
	At source.Span
}

// Unknown reports whether the client sees Unknown because the error has no status.
func (o Outcome) Unknown() bool {
	return o.Seen.Kind == flow.Plain || o.Seen.How == flow.Converted
}

func (w *World) exitsOf(entry *flow.Entry, pkg *flow.Package, translators []settings.Translator) []Exit {
	p, decorators := w.passageOf(entry, pkg.GRPC, translators), w.decorators(entry)
	exits := make([]Exit, len(entry.Exits))
	for i, exit := range entry.Exits {
		exits[i] = Exit{Entry: entry, At: exit.At}
		for _, left := range w.resolve(exit.Origins) {
			if left = left.Settled(); left.Kind == flow.Nil || left.Unknowable() {
				continue
			}
			inner, by, proven := w.throughDecorators(decorators, left)
			outcome, followed := p.follow(inner)
			if !proven || !followed || left.Kind == flow.Plain && w.isPassedOn(entry, left) {
				continue
			}
			if outcome.Left, outcome.At = left, placeOf(left, exit, entry, pkg); outcome.By == "" {
				outcome.By = by
			}
			exits[i].Outcomes = append(exits[i].Outcomes, outcome)
		}
	}
	return exits
}

// placeOf returns the return statement, unless it says nothing about the error or the fault is in how that was built.
func placeOf(left flow.Origin, exit flow.Exit, entry *flow.Entry, pkg *flow.Package) source.Span {
	birth := left.Born()
	lostHere := left.How == flow.Converted || (left.How == flow.Flattened || left.How == flow.Hidden) && len(Lost(left)) > 0
	switch {
	case lostHere && birth.Package == pkg.Path:
		return birth.At
	case !exit.Bare && !left.Has(flow.Deferred):
	case left.Via != nil && left.Via.At.File == entry.At.File:
		return source.Span{Start: left.Via.At, End: left.Via.At}
	case birth.Package == pkg.Path:
		return birth.At
	}
	return exit.At
}

// Lost returns the errors with a code of their own that an origin replaces.
func Lost(o flow.Origin) flow.Set {
	return o.From.Filter(func(from flow.Origin) bool {
		return !from.Has(flow.Unsure) && (from.Kind == flow.Status && !from.Bare() && from.Code != catalog.Unknown || from.Kind == flow.Downstream || from.Kind == flow.Stream)
	})
}
