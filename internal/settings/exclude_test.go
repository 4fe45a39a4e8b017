package settings

import (
	"path"
	"strings"
	"testing"
	"unicode/utf8"
)

// A folder's name is no pattern, whatever is in it.
func FuzzExcludeBelowAnyFolder(f *testing.F) {
	f.Add("my [old] {work}", "other")
	f.Add("a*", "ab")
	f.Fuzz(func(t *testing.T, base, other string) {
		if base, other = path.Join("/", base), path.Join("/", other); !utf8.ValidString(base+"/"+other) || strings.Contains(base+other, `\`) {
			return
		}
		with := &Effective{excluded: []string{anchor(base, "./gen/...")}}
		if !with.Excludes(path.Join(base, "gen/a.go")) {
			t.Errorf("%q does not exclude its own file", base)
		}
		if file := path.Join(other, "gen/a.go"); with.Excludes(file) && !strings.HasPrefix(file, path.Join(base, "gen")+"/") {
			t.Errorf("%q excludes %q", base, file)
		}
	})
}
