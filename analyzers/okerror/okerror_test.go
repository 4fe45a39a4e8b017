package okerror_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

func TestFixtures(t *testing.T) {
	t.Parallel()
	linttest.Run(t, "okerror", linttest.Group{Dir: "okerror"})
}
