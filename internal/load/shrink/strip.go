// Package shrink takes out of Go source what the analysis will not read, so that it is neither parsed nor type-checked.
package shrink

import (
	"bytes"
	"go/types"
	"strings"
)

// Explains reports whether a type error is one that taking code away causes: a name is not used, or a body is missing.
func Explains(err types.Error) bool {
	return err.Soft && (strings.Contains(err.Msg, "not used") || strings.HasSuffix(err.Msg, " body"))
}

// Bodies empties the body of each function declaration. All else keeps its line and column.
// Source that it cannot follow is returned as it is.
func Bodies(src []byte) []byte {
	if bytes.Contains(src, []byte("//line ")) || bytes.Contains(src, []byte("/*line ")) {
		return src // a directive in a body moves what comes after it
	}
	return (&stripper{src: src, keepValues: true}).strip()
}

// Values empties function bodies and composite literals, and drops the comments below the package clause.
// Every declaration keeps its type, but not its place. Source that it cannot follow is returned as it is.
func Values(src []byte) []byte { return (&stripper{src: src}).strip() }

// stripper walks the text outside bodies and literals. It knows just enough of Go's tokens to match braces.
type stripper struct {
	src        []byte
	keepValues bool

	out    []byte
	copied int // src up to here is accounted for in out

	depth      int    // of open brackets of any kind
	previous   []byte // the last token, or nil at the start of a declaration
	started    bool   // a token has been seen
	inFunction bool
	// counted is one more than the depth of a statement with a [...]T literal, whose elements make its type.
	counted int
}

func (s *stripper) strip() []byte {
	for i := 0; i < len(s.src); {
		if i = s.step(i); i < 0 {
			return s.src
		}
	}
	if s.depth != 0 || s.copied == 0 {
		return s.src
	}
	return append(s.out, s.src[s.copied:]...)
}

// step handles the token at i and returns its end, or -1 if it has none.
func (s *stripper) step(i int) int {
	end := i + 1
	switch c := s.src[i]; {
	case c == ' ' || c == '\t' || c == '\r':
		return end
	case c == '\n' || c == ';':
		s.endLine()
		return end
	case isComment(s.src, i):
		return s.comment(i)
	case isWord(c):
		for end < len(s.src) && isWord(s.src[end]) {
			end++
		}
		s.inFunction = s.inFunction || s.previous == nil && string(s.src[i:end]) == "func"
	case c == '"' || c == '\'' || c == '`':
		end = skipQuoted(s.src, i)
	case c == '{' && string(s.previous) != "struct" && string(s.previous) != "interface":
		end = s.block(i)
	case c == '(' || c == '[' || c == '{':
		s.depth++
	case c == ')' || c == ']' || c == '}':
		if c == ']' && string(s.previous) == "." && s.counted == 0 {
			s.counted = s.depth
		}
		s.depth--
	}
	if end >= 0 {
		s.previous, s.started = s.src[i:end], true
	}
	return end
}

// endLine ends the statement if Go would put a semicolon here.
func (s *stripper) endLine() {
	if len(s.previous) == 0 {
		return
	}
	if last := s.previous[len(s.previous)-1]; !isWord(last) && bytes.IndexByte([]byte(")]}\"'`"), last) < 0 {
		return
	}
	if s.depth < s.counted {
		s.counted = 0
	}
	if s.depth == 0 {
		s.previous, s.inFunction = nil, false
	}
}

func (s *stripper) comment(i int) int {
	end := skipComment(s.src, i)
	if end < 0 || s.keepValues || !s.started { // the header may hold the file's Go version
		return end
	}
	if bytes.IndexByte(s.src[i:end], '\n') < 0 {
		s.replace(i, end, []byte(" "))
	} else {
		s.replace(i, end, []byte("\n"))
	}
	return end
}

// block handles a function body or a composite literal.
func (s *stripper) block(i int) int {
	end := skipBlock(s.src, i)
	switch {
	case end < 0:
	case s.keepValues && s.inFunction && s.depth == 0:
		inside := s.src[i+1 : end-1]
		s.replace(i+1, end-1, bytes.Repeat([]byte("\n"), bytes.Count(inside, []byte("\n"))))
		s.out = append(s.out, bytes.Repeat([]byte(" "), len(inside)-1-bytes.LastIndexByte(inside, '\n'))...)
	case !s.keepValues && s.counted == 0:
		s.replace(i+1, end-1, nil)
	}
	return end
}

func (s *stripper) replace(start, end int, with []byte) {
	s.out = append(append(s.out, s.src[s.copied:start]...), with...)
	s.copied = end
}

// skipBlock returns the end of the braces that open at i, or -1.
func skipBlock(src []byte, i int) int {
	for depth := 0; i >= 0 && i < len(src); {
		switch src[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i + 1
			}
		case '"', '\'', '`':
			i = skipQuoted(src, i)
			continue
		case '/':
			if isComment(src, i) {
				i = skipComment(src, i)
				continue
			}
		}
		i++
	}
	return -1
}

// skipQuoted returns the end of the string or rune that opens at i, or -1.
func skipQuoted(src []byte, i int) int {
	quote := src[i]
	for i++; i < len(src); i++ {
		switch c := src[i]; {
		case c == quote:
			return i + 1
		case c == '\\' && quote != '`':
			i++
		}
	}
	return -1
}

// skipComment returns the end of the comment that opens at i, or -1. The newline is no part of a line comment.
func skipComment(src []byte, i int) int {
	if src[i+1] == '/' {
		if length := bytes.IndexByte(src[i:], '\n'); length >= 0 {
			return i + length
		}
		return len(src)
	}
	if length := bytes.Index(src[i+2:], []byte("*/")); length >= 0 {
		return i + length + len("/**/")
	}
	return -1
}

func isComment(src []byte, i int) bool {
	return src[i] == '/' && i+1 < len(src) && (src[i+1] == '/' || src[i+1] == '*')
}

func isWord(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_' || c >= 0x80
}
