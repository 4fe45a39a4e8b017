package clientcheck_test

import (
	"path/filepath"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

func TestFixtures(t *testing.T) {
	t.Parallel()
	linttest.Run(t, "clientcheck",
		linttest.Group{Dir: "clientcheck"},
		linttest.Group{Dir: "clientcheck/allowed", Settings: analyzers.Settings{RetryCodes: []string{"RESOURCE_EXHAUSTED"}}},
		linttest.Group{Dir: "clientcheck/published", Settings: analyzers.Settings{
			Enable:    []string{"clientcheck/impossible-code"},
			Contracts: []string{filepath.Join(linttest.Dir(t), "src", "clientcheck", "published", "errors.json")},
		}},
	)
}
