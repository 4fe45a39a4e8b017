package lostcode_test

import (
	"path/filepath"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

func TestFixtures(t *testing.T) {
	t.Parallel()
	linttest.Run(t, "lostcode", linttest.Group{Dir: "lostcode"})
}

func TestOldGRPC(t *testing.T) {
	t.Parallel()
	linttest.RunIn(t, filepath.Join(linttest.Dir(t), "oldgrpc"), "lostcode", linttest.Group{Dir: "wrapped"})
}
