package errdetails_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

func TestFixtures(t *testing.T) {
	t.Parallel()
	linttest.Run(t, "errdetails",
		linttest.Group{Dir: "errdetails", Settings: analyzers.Settings{Enable: []string{"errdetails"}}},
		linttest.Group{Dir: "errdetails/recovering", Settings: analyzers.Settings{Enable: []string{"errdetails", "errdetails/no-recovery"}}},
		linttest.Group{Dir: "errdetails/errorinfo", Settings: analyzers.Settings{Enable: []string{"errdetails", "errdetails/error-info"}}},
		linttest.Group{Dir: "errdetails/off"},
	)
}
