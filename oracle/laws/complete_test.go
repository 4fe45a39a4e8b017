package laws_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/judge"
)

// TestCompleteMeansComplete is law 2. A linter that never said "complete" would keep it, so most contracts must also be exact.
func TestCompleteMeansComplete(t *testing.T) {
	const wantExact = 0.95
	var score judge.Score
	for _, c := range configs(quick) {
		s := original(t, c)
		score = append(score, judge.Compare(s.module, s.serve(t), s.codes(t))...)
	}
	for _, verdict := range []judge.Verdict{judge.Unsound, judge.Missing, judge.Loose, judge.Incomplete} {
		results := score.With(verdict)
		for _, r := range results[:min(len(results), max(*show, 0))] {
			t.Log(r)
		}
	}
	t.Log("\n" + score.ByShape())
	t.Log(score.Summary())
	if n := len(score.With(judge.Unsound)); n > 0 {
		t.Errorf("%d complete contracts lack a code that was sent", n)
	}
	if n := len(score.With(judge.Missing)); n > 0 {
		t.Errorf("%d handlers have no contract", n)
	}
	if share := score.ExactShare(); share < wantExact {
		t.Errorf("%.1f%% of the contracts are complete and exact, want %.0f%%", 100*share, 100*wantExact)
	}
}
