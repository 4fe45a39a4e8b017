package runner

import (
	"math"
	"testing"
)

// AlwaysUseStoredTypes lifts the limit on the packages that are checked against stored types.
func AlwaysUseStoredTypes(t *testing.T) {
	limit := maxStoredImports
	maxStoredImports = math.MaxInt32
	t.Cleanup(func() { maxStoredImports = limit })
}
