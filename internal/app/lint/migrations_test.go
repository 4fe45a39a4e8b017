package lint

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/stamp"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

func TestCachedFindingsFollowTheMigrations(t *testing.T) {
	t.Setenv("GRPCSTATUSLINT_CACHE", t.TempDir())
	fixtures, root := linttest.Dir(t), t.TempDir()
	for _, dir := range []string{"src/shopv1", "src/link/constraints"} {
		if err := os.CopyFS(filepath.Join(root, dir), os.DirFS(filepath.Join(fixtures, dir))); err != nil {
			t.Fatal(err)
		}
	}
	write := func(name string, content []byte) {
		t.Helper()
		if err := os.WriteFile(filepath.Join(root, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"go.mod", "go.sum"} {
		content, err := os.ReadFile(filepath.Join(fixtures, name))
		if err != nil {
			t.Fatal(err)
		}
		write(name, content)
	}
	run := func() (findings int, inputs string) {
		t.Helper()
		analysis := Analyse(t.Context(), Options{Definitions: analyzers.Definitions(), Dir: root, Args: []string{"./..."}, Link: true})
		if findings = len(analysis.Findings()); len(analysis.Problems) > 0 {
			t.Fatal(analysis.Problems)
		}
		return findings, stamp.Of(root, func(string) bool { return false })
	}

	before, firstStamp := run()
	write("0002.sql", []byte("ALTER TABLE parcels DROP CONSTRAINT parcels_label_key;"))
	if after, stamp := run(); after != before-1 || stamp == firstStamp {
		t.Errorf("without the unique key, %d findings are %d, and the stamp %s is %s", before, after, firstStamp, stamp)
	}
	write("0002.sql", []byte("SELECT 1;"))
	if after, stamp := run(); after != before || stamp != firstStamp {
		t.Errorf("with a script that defines nothing, %d findings are %d, and the stamp %s is %s", before, after, firstStamp, stamp)
	}
}
