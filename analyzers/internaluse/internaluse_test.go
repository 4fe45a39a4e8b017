package internaluse_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

// rivals compete with internaluse for a place. The ownership fixtures show that only one of the four reports it.
var rivals = []string{"wrongcode", "lostcode", "unknownuse"}

func TestFixtures(t *testing.T) {
	t.Parallel()
	linttest.Run(t, "internaluse",
		linttest.Group{Dir: "internaluse"},
		linttest.Group{Dir: "ownership", Rivals: rivals},
		linttest.Group{Dir: "ownership/nointernaluse", Rivals: rivals, Settings: analyzers.Settings{Disable: []string{"internaluse"}}},
		linttest.Group{Dir: "ownership/nolostcode", Rivals: rivals, Settings: analyzers.Settings{Disable: []string{"lostcode"}}},
	)
}
