package rule

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Translators describes the installed interceptors that give plain errors a code, as a settings file declares them.
func (a *Analysis) Translators() (found []settings.Translator) {
	for _, server := range a.Servers() {
		a.Interceptors(server, func(name string, maps func(*value.Value) []solve.Sent) {
			if translator, ok := a.describe(name, maps); ok && !slices.ContainsFunc(found, func(have settings.Translator) bool { return have.Name == name }) {
				found = append(found, translator)
			}
		})
	}
	return found
}

// describe tries an interceptor on a plain error, and on each sentinel and error type that a handler returns.
// It gives the name alone for one that decides in ways that a setting can't say.
func (a *Analysis) describe(name string, maps func(*value.Value) []solve.Sent) (_ settings.Translator, translates bool) {
	translator := settings.Translator{Name: name}
	rest, ok := agreed(maps(a.Pool.Of(value.Value{Kind: value.Plain})))
	if !ok || rest.Form == solve.Untold {
		return translator, true
	}
	if rest.Form == solve.Coded && rest.Code != catalog.Unknown {
		translator.Fallback = rest.Code.String()
	}
	differs := func(sent solve.Sent) bool { return sent.Code != rest.Code }
	for _, entry := range a.Entries {
		for _, failure := range entry.Failures {
			failure.Value.Find(func(link *value.Value) bool {
				key := link.Sentinel
				if key == "" && link.Is(value.Object) {
					key = strings.TrimPrefix(link.Type, "*")
				}
				if key != "" && a.isUncoded(link, entry) && slices.ContainsFunc(maps(a.Pool.Sure(link)), differs) {
					translator.Handles = append(translator.Handles, key)
				}
				return false
			})
		}
	}
	slices.Sort(translator.Handles)
	translator.Handles = slices.Compact(translator.Handles)
	return translator, translator.Fallback != "" || len(translator.Handles) > 0
}

// isUncoded reports whether an error has no status. Nothing at all is sent for one whose GRPCStatus method never returns.
func (a *Analysis) isUncoded(err *value.Value, entry *solve.Entry) bool {
	sent := a.Wire(err, entry.Family)
	return len(sent) > 0 && sent[0].Form == solve.Uncoded
}

// isInstalled reports whether a server in view has the interceptor, so that its code speaks for it rather than a setting.
func (a *Analysis) isInstalled(name string) (installed bool) {
	for _, server := range a.Servers() {
		a.Interceptors(server, func(have string, _ func(*value.Value) []solve.Sent) { installed = installed || have == name })
	}
	return installed
}
