// Package plugin registers grpcstatuslint as a module plugin of golangci-lint. See docs/golangci-lint.md.
package plugin

import (
	"errors"
	"fmt"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/check"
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
		err = overlay.Validate(check.Names(analyzers.Definitions()))
	}
	if err != nil {
		return nil, fmt.Errorf("grpcstatuslint: %w", err)
	}
	return linter{overlay}, nil
}

type linter struct{ overlay settings.Settings }

func (l linter) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	return check.HostedSuite(analyzers.Definitions(), l.overlay), nil
}

func (linter) GetLoadMode() string { return register.LoadModeTypesInfo }
