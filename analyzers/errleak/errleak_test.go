package errleak_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

func TestFixtures(t *testing.T) {
	t.Parallel()
	linttest.Run(t, "errleak",
		linttest.Group{Dir: "errleak", Settings: analyzers.Settings{Enable: []string{"errleak"}}},
		linttest.Group{Dir: "errleak/off"},
	)
}
