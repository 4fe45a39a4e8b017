package httpmap_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

func TestFixtures(t *testing.T) {
	linttest.Run(t, "httpmap",
		linttest.Group{Dir: "httpmap"},
		linttest.Group{Dir: "httpmap/rest", Settings: analyzers.Settings{HTTPProfile: "rest", Hiding: "permission-denied"}},
	)
}
