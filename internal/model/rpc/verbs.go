package rpc

import (
	"strconv"
	"strings"
)

// Verb is one directive of a fmt format.
type Verb struct {
	Letter rune
	// Arg is the index of the argument that it prints. Offset and Size place it in the format.
	Arg, Offset, Size int
}

// Verbs returns the directives of a format.
func Verbs(format string) []Verb {
	var verbs []Verb
	for at, arg := 0, 0; at < len(format); at++ {
		if format[at] != '%' {
			continue
		}
		start := at
		for at++; at < len(format) && strings.IndexByte("+-# .0123456789*[]", format[at]) >= 0; at++ {
			switch format[at] {
			case '*':
				arg++
			case '[':
				digits, _, _ := strings.Cut(format[at+1:], "]")
				if index, err := strconv.Atoi(digits); err == nil {
					arg = index - 1
				}
			}
		}
		if at < len(format) && format[at] != '%' {
			verbs = append(verbs, Verb{rune(format[at]), arg, start, at + 1 - start})
			arg++
		}
	}
	return verbs
}
