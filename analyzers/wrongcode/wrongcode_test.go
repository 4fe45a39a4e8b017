package wrongcode_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

func TestFixtures(t *testing.T) {
	t.Parallel()
	linttest.Run(t, "wrongcode",
		linttest.Group{Dir: "wrongcode"},
		linttest.Group{Dir: "wrongcode/hidenotfound", Settings: analyzers.Settings{Hiding: "not-found"}},
		linttest.Group{Dir: "wrongcode/hidedenied", Settings: analyzers.Settings{Hiding: "permission-denied"}},
	)
}
