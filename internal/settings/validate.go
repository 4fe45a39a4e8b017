package settings

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

// Validate returns the layer's first fault. Names are the analyzers and rules that exist; without any, all names pass.
func (s Settings) Validate(names []string) error {
	return cmp.Or(
		s.validateNames(names),
		s.validateSeverities(),
		OneOf("http-profile", s.HTTPProfile, ProfileGateway, ProfileREST),
		OneOf("hiding", s.Hiding, HideAny, HideAsNotFound, HideAsPermissionDenied),
		validateServerFault(s.ServerFault),
		each(s.RetryCodes, func(name string) error { return validateCode("retry-codes", name) }),
		each(s.Exclude, validatePattern),
		each(s.Translators, Translator.validate),
		validateLocal("extends", s.Extends),
		each(s.Contracts, validateContractName),
		each(s.Policy, PolicyRule.validate),
	)
}

func (s Settings) validateNames(names []string) error {
	if len(names) == 0 {
		return nil
	}
	known := append(slices.Clone(names), All)
	among := func(key string) func(string) error {
		return func(name string) error {
			if slices.Contains(known, name) {
				return nil
			}
			return fmt.Errorf("%s: %w", key, Unknown("analyzer or rule", name, known))
		}
	}
	return cmp.Or(
		each(s.Enable, among("enable")),
		each(s.Disable, among("disable")),
		each(slices.Sorted(maps.Keys(s.Severity)), among("severity")),
	)
}

func (s Settings) validateSeverities() error {
	return each(slices.Sorted(maps.Keys(s.Severity)), func(name string) error {
		if s.Severity[name] == "" {
			return fmt.Errorf("severity of %s: write error or warning", name)
		}
		return OneOf("severity of "+name, s.Severity[name], "error", "warning")
	})
}

func (t Translator) validate() error {
	if t.Name == "" {
		return errors.New("translators: an entry has no name")
	}
	for _, name := range append([]string{t.Name}, t.Handles...) {
		if !strings.Contains(name[strings.LastIndex(name, "/")+1:], ".") {
			return fmt.Errorf("translators: write %q as import/path.Name", name)
		}
	}
	if t.Fallback == "" {
		return nil
	}
	return validateCode("translators: fallback", t.Fallback)
}

func validateCode(key, name string) error {
	if _, ok := catalog.Parse(name); ok {
		return nil
	}
	var known []string
	for _, code := range catalog.All() {
		known = append(known, code.Wire())
	}
	return fmt.Errorf("%s: %w", key, Unknown("code", name, known))
}

// validateServerFault takes either code in any spelling.
func validateServerFault(name string) error {
	if code, ok := catalog.Parse(name); ok && (code == catalog.Internal || code == catalog.Unknown) {
		return nil
	}
	return OneOf("server-fault", name, catalog.Internal.String(), catalog.Unknown.String())
}

func validatePattern(pattern string) error {
	if strings.TrimSpace(pattern) == "" || strings.HasPrefix(pattern, "!") || !doublestar.ValidatePattern(slashed(pattern)) {
		return fmt.Errorf("exclude: %q is not a valid path or glob", pattern)
	}
	return nil
}

// OneOf checks that a value, unless it is empty, is among those allowed for key.
func OneOf(key, value string, allowed ...string) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return fmt.Errorf("%s: %q is not one of %s%s", key, value, strings.Join(allowed, ", "), suggest.Hint(value, allowed))
}

// Unknown is the error for a name that is none of the known ones. It offers one that is close.
func Unknown(kind, name string, known []string) error {
	return fmt.Errorf("unknown %s %.100q%s", kind, name, suggest.Hint(name, known))
}

func each[T any](items []T, validate func(T) error) error {
	for _, item := range items {
		if err := validate(item); err != nil {
			return err
		}
	}
	return nil
}
