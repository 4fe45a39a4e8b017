package textfile_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

func TestMayOverwrite(t *testing.T) {
	name := filepath.Join(t.TempDir(), "a.json")
	if err := textfile.MayOverwrite(name, "baseline", "entries"); err != nil {
		t.Errorf("a file that is not there: %v", err)
	}
	for text, want := range map[string]bool{
		" \n":                                   true,
		"\ufeff" + `{"entries":[],"version":1}`: true,
		`{"version": 1,`:                        true,
		"{\"version\": 1,\n<<<<<<< HEAD\n\"entries\": [": true,
		"{\"version\": 1,\n<<<<<<< HEAD\n\"methods\": [": false,
		`{"version": 1, "methods": [{"entries": 1}]}`:    false,
		`{"version": "1.0.0"}`:                           false,
		`{"entries": []}`:                                false,
		`[]`:                                             false,
		`# Notes on {"version": 1, "entries": []}`:       false,
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := textfile.MayOverwrite(name, "baseline", "entries"); (err == nil) != want {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
