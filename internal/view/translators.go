package view

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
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

// declared returns the stage of a translator that the settings describe.
func declared(translator settings.Translator, family rpc.Family) *stage {
	plain := flow.Path{{Op: flow.IsNil}, {Op: flow.HasStatus, Family: family}, {Op: flow.Is, Key: rpc.ContextCanceled}, {Op: flow.Is, Key: rpc.ContextDeadline}}
	s := &stage{key: translator.Name, translates: true}
	answer := func(o flow.Origin, path flow.Path) {
		o.Flags, o.From = o.Flags|flow.Conditional, flow.Set{{Kind: flow.Param, Tests: path}}
		o.Guard = &flow.Guard{Form: flow.Failure, Tests: flow.Paths{path}}
		s.answers = append(s.answers, o)
	}
	for _, test := range plain {
		s.answers = append(s.answers, flow.Origin{Kind: flow.Param, Tests: flow.Path{test.Not()}})
	}
	mapped := flow.Origin{Kind: flow.Opaque, Name: rpc.Short(translator.Name)}
	for _, key := range translator.Handles {
		test := flow.Test{Op: flow.Is, Holds: true, Key: rpc.Sentinel(key) + flow.KeySeparator + rpc.TypePrefix + key}
		answer(mapped, flow.Path{test})
		plain = append(slices.Clip(plain), test.Not())
	}
	switch code, ok := catalog.Parse(translator.Fallback); {
	case ok:
		answer(flow.Origin{Kind: flow.Status, Code: code, Family: family}, plain)
	case len(translator.Handles) == 0:
		answer(mapped, plain)
	default:
		s.answers = append(s.answers, flow.Origin{Kind: flow.Param, Tests: plain})
	}
	return s
}
