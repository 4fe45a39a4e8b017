package textfile_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

func TestReadGivesUTF8(t *testing.T) {
	name := filepath.Join(t.TempDir(), "file")
	for content, want := range map[string]string{
		"":                                 "",
		"a":                                "a",
		"é\xff":                            "é\xff",
		"\uFEFFé":                          "é",
		"\xff\xfe\xe9\x00\x3d\xd8\x00\xde": "é😀",
		"\xfe\xff\x00\xe9\xd8\x3d\xde\x00": "é😀",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := textfile.Read(name, 100); err != nil || string(got) != want {
			t.Errorf("%q: got %q, %v; want %q", content, got, err, want)
		}
	}
}
