package msgassert_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

func TestFixtures(t *testing.T) {
	t.Parallel()
	linttest.Run(t, "msgassert",
		linttest.Group{Dir: "msgassert"},
		linttest.Group{Dir: "msgassert/strict", Settings: analyzers.Settings{Enable: []string{"msgassert/any-text"}}},
	)
}
