package view

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Translators describes the installed interceptors that give plain errors a code, as a settings file declares them.
func (w *World) Translators() []settings.Translator {
	w.mu.Lock()
	defer w.mu.Unlock()
	var found []settings.Translator
	for _, server := range w.servers {
		for _, link := range slices.Backward(server.Chain) {
			known := slices.ContainsFunc(found, func(t settings.Translator) bool { return t.Name == link.Key })
			if link.Kind == flow.Intercepts && !known && w.stageOf(link).givesCodes() {
				found = append(found, w.stageOf(link).described())
			}
		}
	}
	return found
}

// described gives the name alone for a stage that decides in ways that a setting can't say.
func (s *stage) described() settings.Translator {
	translator := settings.Translator{Name: s.key}
	rest := s.pass(flow.Set{{Kind: flow.Plain}})
	if len(rest) != 1 || rest[0].Has(flow.Unsure) || rest[0].Unknowable() {
		return translator
	}
	if rest[0].Kind == flow.Status {
		translator.Fallback = rest[0].Code.String()
	}
	for _, answer := range s.answers {
		for _, from := range answer.From {
			for _, test := range from.Tests {
				if test.Holds && (test.Op == flow.Is || test.Op == flow.Equal) && !strings.HasPrefix(test.Key, "context.") {
					translator.Handles = append(translator.Handles, strings.Split(strings.ReplaceAll(test.Key, rpc.TypePrefix, ""), flow.KeySeparator)...)
				}
			}
		}
	}
	slices.Sort(translator.Handles)
	translator.Handles = slices.Compact(translator.Handles)
	return translator
}
