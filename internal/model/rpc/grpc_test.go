package rpc_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

func TestKeepsWrappedStatus(t *testing.T) {
	t.Parallel()
	for version, want := range map[string]bool{
		"1.9.2": false, "1.54.1": false, "v1.54.0": false, "1.54.0-dev": false,
		"1.55.0": true, "v1.100.0": true, "2.0.0": true,
		"": true, "1.x": true, // a version that we can't read must not cause findings
	} {
		if got := rpc.KeepsWrappedStatus(version); got != want {
			t.Errorf("KeepsWrappedStatus(%q) = %t, want %t", version, got, want)
		}
	}
}
