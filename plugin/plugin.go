// Package plugin registers grpcstatuslint as a module plugin of golangci-lint. See docs/golangci-lint.md.
package plugin

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/stamp"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/whole"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

func init() { register.Plugin("grpcstatuslint", New) }

// New returns the plugin for the settings section of .golangci.yml, which has the keys of .grpcstatuslint.yaml, link and build-tags.
func New(section any) (register.LinterPlugin, error) {
	values, ok := section.(map[string]any)
	if !ok && section != nil {
		return nil, errors.New("grpcstatuslint: the settings must be written as key: value")
	}
	l, err := newLinter(maps.Clone(values))
	if err != nil {
		return nil, fmt.Errorf("grpcstatuslint: %w", err)
	}
	return l, nil
}

type linter struct {
	overlay settings.Settings
	own     ownSettings
}

// ownSettings are those that only the plugin has.
type ownSettings struct {
	Link *bool    `json:"link"`
	Tags []string `json:"build-tags"`
}

func newLinter(values map[string]any) (l linter, err error) {
	if l.own, err = register.DecodeSettings[ownSettings](map[string]any{"link": values["link"], "build-tags": values["build-tags"]}); err != nil {
		return l, errors.New("link must be true or false, and build-tags a list")
	}
	delete(values, "link")
	delete(values, "build-tags")
	if l.overlay, err = settings.FromMap(values); err != nil {
		return l, err
	}
	return l, l.overlay.Validate(rule.Names(analyzers.Definitions()))
}

// BuildAnalyzers analyses the module, since golangci-lint decides by the analyzers' names what to take from its cache.
func (l linter) BuildAnalyzers() (built []*analysis.Analyzer, err error) {
	defer rule.Recover("grpcstatuslint", &err)
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	isConfig := func(name string) bool { return name == filepath.Base(l.overlay.Config) }
	inputs := stamp.Of(dir, isConfig, append(l.overlay.Inputs(dir), l.overlay.Config)...)
	alone := append(rule.HostedSuite(analyzers.Definitions(), l.overlay), cacheKey(inputs))
	if onlyLists := len(os.Args) > 1 && os.Args[1] == "linters"; onlyLists || l.own.Link != nil && !*l.own.Link {
		return alone, nil
	}

	driver := whole.Driver{
		Definitions: analyzers.Definitions(), Overlay: l.overlay,
		Tags: target.Tags(strings.Join(append(hostTags(dir, os.Args), l.own.Tags...), ",")),
		Once: (&answers{known: map[whole.Question]*whole.Answer{}}).once,
	}
	answer := driver.Module(dir)
	if err := answer.Err(); err != nil {
		return nil, err
	}
	if len(answer.Files) == 0 && len(answer.Problems) > 0 {
		fmt.Fprintf(os.Stderr, "grpcstatuslint: checking one package at a time, as %v\n", &whole.UncheckedError{Why: answer.Problems[0]})
		return alone, nil
	}
	subject := fmt.Sprintf("%q %q %v", target.Top(dir), driver.Tags, l.overlay)
	epoch := stamp.Epoch(store.Open(), subject, slices.Collect(maps.Keys(answer.Files)), slices.Concat(answer.Findings, answer.Nolinted))
	return append(linked(driver), cacheKey(inputs+"_"+epoch)), nil
}

// cacheKey returns an analyzer that does nothing. Its name stands for the inputs that golangci-lint's cache cannot see.
func cacheKey(inputs string) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name: "grpcstatuslint_inputs_" + inputs,
		Doc:  "make cached findings follow the settings, embedded service configs and the rest of the module",
		Run:  func(*analysis.Pass) (any, error) { return nil, nil },
	}
}

func (linter) GetLoadMode() string { return register.LoadModeTypesInfo }
