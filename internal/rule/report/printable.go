package report

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable escapes line breaks and other control characters, so that text from the user's source stays text on one line.
func Printable(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			escaped.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}
