package laws_test

import "testing"

// TestNamesDecideNothing is law 3.
func TestNamesDecideNothing(t *testing.T) {
	var changed failures
	for _, c := range configs(quick) {
		before := original(t, c)
		after := load(t, before.name+"-renamed", before.program.Rename)
		changed = append(changed, changedContracts(t, before, after)...)
	}
	changed.report(t, "contracts changed with the names")
}
