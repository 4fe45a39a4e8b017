package settings

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Excludes reports whether nothing is reported in the file, whose name is absolute.
func (e *Effective) Excludes(file string) bool {
	file = filepath.ToSlash(file)
	return slices.ContainsFunc(e.excluded, func(glob string) bool {
		return doublestar.MatchUnvalidated(glob, file) || doublestar.MatchUnvalidated(glob+"/**", file)
	})
}

// anchor turns a pattern into an absolute glob. As in .gitignore, one with no slash before its end matches at any depth.
func anchor(base, pattern string) string {
	if folder, ok := strings.CutSuffix(slashed(pattern), "/..."); ok {
		pattern = "./" + folder
	}
	pattern = strings.TrimSuffix(slashed(pattern), "/")
	if !strings.Contains(pattern, "/") {
		pattern = "**/" + pattern
	}
	literal := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`, "]", `\]`, "{", `\{`, "}", `\}`)
	return path.Join(literal.Replace(filepath.ToSlash(base)), pattern)
}

// slashed reads a path written on Windows the same everywhere.
func slashed(pattern string) string { return strings.ReplaceAll(pattern, `\`, "/") }
