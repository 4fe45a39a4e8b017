package output

import (
	"fmt"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Diff returns the patch for one file, as git apply reads it.
func Diff(name string, before, after []byte) []byte {
	return diff.Diff(gitName("a/"+name), before, gitName("b/"+name), after)
}

// gitName quotes a name that could break the line or steer a terminal, with the octal escapes that git uses.
func gitName(name string) string {
	if report.Printable(name) == name && !strings.ContainsAny(name, `"\`) {
		return name
	}
	var quoted strings.Builder
	for _, c := range []byte(name) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			fmt.Fprintf(&quoted, `\%03o`, c)
		} else {
			quoted.WriteByte(c)
		}
	}
	return `"` + quoted.String() + `"`
}
