package errflow

import "strings"

// verb is one directive of a format.
type verb struct {
	letter            rune
	arg, offset, size int
}

func verbsOf(format string) []verb {
	var verbs []verb
	for at, arg := 0, 0; at < len(format); at++ {
		if format[at] != '%' {
			continue
		}
		start := at
		for at++; at < len(format) && strings.IndexByte("+-# .0123456789*[]", format[at]) >= 0; at++ {
			switch {
			case format[at] == '*':
				arg++
			case format[at] == ']' && format[at-2] == '[':
				arg = int(format[at-1]-'0') - 1
			}
		}
		if at < len(format) && format[at] != '%' {
			verbs = append(verbs, verb{rune(format[at]), arg, start, at + 1 - start})
			arg++
		}
	}
	return verbs
}
