package plugin

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestHostTags(t *testing.T) {
	top := t.TempDir()
	if err := os.CopyFS(top, fstest.MapFS{
		".golangci.yml":       {Data: []byte("run:\n  build-tags: [yml]\n")},
		"json/.golangci.json": {Data: []byte(`{"run": {"build-tags": ["json"]}}`)},
		"toml/.golangci.toml": {Data: []byte("[run]\nbuild-tags = [\n  'a',\n  \"b\",\n]\n")},
		"none/other.yaml":     {Data: []byte("run: {build-tags: [other]}\n")},
	}); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct{ dir, args, want string }{
		{"none", "run", "yml"},
		{"json", "run --build-tags=x ./...", "json x"},
		{"toml", "run", "a b"},
		{"none", "run -c other.yaml --build-tags x,y", "other x,y"},
		{"none", "run --no-config --build-tags", ""},
	} {
		dir := filepath.Join(top, test.dir)
		t.Chdir(dir)
		if got := strings.Join(hostTags(dir, strings.Fields(test.args)), " "); got != test.want {
			t.Errorf("in %s, %s: got %q, want %q", test.dir, test.args, got, test.want)
		}
	}
}
