package textfile

import (
	"os"
	"strings"
)

// Lines reads lines of source files, each file once.
type Lines map[string][]string

// At returns a line without its ending, counting from 1, or "" if there is none.
func (l Lines) At(name string, line int) string {
	lines, ok := l[name]
	if !ok {
		data, _ := os.ReadFile(name) // a file that is gone has no lines
		lines = strings.Split(string(data), "\n")
		l[name] = lines
	}
	if line < 1 || line > len(lines) {
		return ""
	}
	return strings.TrimSuffix(lines[line-1], "\r")
}
