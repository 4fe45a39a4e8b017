package report

import (
	"cmp"
	"regexp"
)

// Key identifies a finding from one revision to the next. It holds no line and no file, so code can move.
type Key struct {
	Package  string `json:"package"`
	Function string `json:"function"`
	Rule     string `json:"rule"`
	Origin   string `json:"origin"`
}

var placeInText = regexp.MustCompile(`[^\s(]+\.(go|json)(:\d+)+`)

// Key returns the finding's identity. Several findings can share one.
func (f Finding) Key() Key {
	return Key{f.Package, f.Function, f.Rule, Printable(placeInText.ReplaceAllString(cmp.Or(f.Origin, f.Message), "file"))}
}

// Compare orders keys by package, function, rule and origin.
func (k Key) Compare(other Key) int {
	return cmp.Or(
		cmp.Compare(k.Package, other.Package), cmp.Compare(k.Function, other.Function),
		cmp.Compare(k.Rule, other.Rule), cmp.Compare(k.Origin, other.Origin),
	)
}
