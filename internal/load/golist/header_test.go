package golist

import (
	"fmt"
	"go/build"
	"io"
	"io/fs"
	"testing"
	"testing/fstest"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

// listed returns what go/build, whose reader the go command shares, takes from a file.
func listed(src string) string {
	files := fstest.MapFS{"p.go": {Data: []byte(src)}}
	context := build.Context{
		GOOS: "linux", GOARCH: "amd64", Compiler: "gc", CgoEnabled: true,
		IsDir:    func(string) bool { return true },
		OpenFile: func(string) (io.ReadCloser, error) { return files.Open("p.go") },
		ReadDir: func(string) ([]fs.FileInfo, error) {
			info, err := files.Stat("p.go")
			return []fs.FileInfo{info}, err
		},
	}
	pkg, err := context.ImportDir("/p", 0)
	return fmt.Sprintf("%q %q %q %q %q %v", pkg.Name, pkg.GoFiles, pkg.CgoFiles, pkg.Imports, pkg.EmbedPatterns, err)
}

func FuzzOneDigestMeansOneListing(f *testing.F) {
	f.Add("//go:build linux\n\npackage p\n\nimport \"fmt\"\n", "func f() {}", "import \"os\"")
	f.Add("package p\nimport _ \"embed\"\n", "//go:embed a\nvar a string", "//go:embed b\nvar a string")
	f.Add("package p\nimport _ \"embed\"\n", "var a = `\n//go:embed a\n`", "var a = 'x' /* //go:embed b */")
	f.Add("package p\n// #cgo LDFLAGS: -lm\nimport \"C\"\n", "var a int", "const b = 1")
	f.Fuzz(func(t *testing.T, start, one, other string) {
		digest := func(src string) store.Digest {
			hash := store.NewHash()
			hashHeader(hash, []byte(src))
			return hash.Sum()
		}
		if a, b := start+one, start+other; digest(a) == digest(b) && listed(a) != listed(b) {
			t.Errorf("one digest for\n%q: %s\n%q: %s", a, listed(a), b, listed(b))
		}
	})
}
