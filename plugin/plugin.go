// Package plugin registers grpcstatuslint as a module plugin of golangci-lint. See docs/golangci-lint.md.
package plugin

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/stamp"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

func init() { register.Plugin("grpcstatuslint", New) }

// New returns the plugin for the settings section of .golangci.yml, which has the keys of .grpcstatuslint.yaml.
func New(section any) (register.LinterPlugin, error) {
	values, ok := section.(map[string]any)
	if !ok && section != nil {
		return nil, errors.New("grpcstatuslint: the settings must be written as key: value")
	}
	overlay, err := settings.FromMap(values)
	if err == nil {
		err = overlay.Validate(rule.Names(analyzers.Definitions()))
	}
	if err != nil {
		return nil, fmt.Errorf("grpcstatuslint: %w", err)
	}
	return linter{overlay}, nil
}

type linter struct{ overlay settings.Settings }

func (l linter) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	isConfig := func(name string) bool { return name == filepath.Base(l.overlay.Config) }
	// golangci-lint keys its cache on the analyzers' names, and not on the files that they read besides Go source.
	inputs := &analysis.Analyzer{
		Name: "grpcstatuslint_inputs_" + stamp.Of(dir, isConfig, append(l.overlay.Inputs(dir), l.overlay.Config)...),
		Doc:  "make cached findings follow the settings files and embedded service configs",
		Run:  func(*analysis.Pass) (any, error) { return nil, nil },
	}
	return append(rule.HostedSuite(analyzers.Definitions(), l.overlay), inputs), nil
}

func (linter) GetLoadMode() string { return register.LoadModeTypesInfo }
