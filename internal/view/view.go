// Package view shows packages as their clients see them: interfaces resolved, decorators and interceptors applied.
package view

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Package is what the flow policies judge.
type Package struct{}

// Alone views one package with no knowledge of the rest of its module.
func Alone(_ *flow.Package, _ []settings.Translator) *Package { return &Package{} }
