package stamp_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/stamp"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

func TestEpoch(t *testing.T) {
	t.Setenv(store.Variable, t.TempDir())
	kept, dir := store.Open(), t.TempDir()
	write := func(name, text string) string {
		name = filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return name
	}
	write("go.mod", "module m\n")
	// Each string is a version of that file, or the message of the handler's finding.
	type state struct{ server, test, store, main, finding string }
	epoch := func(kept *store.Store, s state) string {
		files := []string{
			write("server/a.go", "package server\nimport _ \"m/store\"\n//"+s.server), write("server/a_test.go", "package server\n//"+s.test),
			write("store/a.go", "package store\n//"+s.store), write("main.go", "package main\nimport _ \"m/server\"\n//"+s.main),
		}
		return stamp.Epoch(kept, dir, files, []report.Finding{{At: source.Span{Start: source.Pos{File: files[0], Line: 1}}, Message: s.finding}})
	}

	last := epoch(kept, state{"1", "1", "1", "1", "a"})
	for _, step := range []struct {
		edit    string
		to      state
		renewed bool
	}{
		{"none", state{"1", "1", "1", "1", "a"}, false},
		{"to main, of no effect", state{"1", "1", "1", "2", "a"}, false},
		{"to the handler", state{"2", "1", "1", "2", "b"}, false},
		{"to an import", state{"2", "1", "2", "2", "c"}, false},
		{"to the interceptor, and back to a handler that is cached", state{"1", "1", "1", "3", "d"}, true},
		{"to the interceptor", state{"1", "1", "1", "4", "e"}, true},
		{"to the interceptor and a test, which a run may leave out", state{"1", "2", "1", "5", "f"}, true},
	} {
		now := epoch(kept, step.to)
		if renewed := now != last; renewed != step.renewed {
			t.Errorf("edit %s: renewed is %t", step.edit, renewed)
		}
		last = now
	}

	first := epoch(nil, state{"1", "1", "1", "1", "a"})
	if epoch(nil, state{"2", "2", "2", "2", "a"}) != first || epoch(nil, state{"1", "1", "1", "2", "b"}) == first {
		t.Error("without a store, the epoch does not follow the findings alone")
	}
}
