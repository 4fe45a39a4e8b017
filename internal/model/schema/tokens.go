package schema

import (
	"regexp"
	"slices"
	"strings"
)

// tokens are words in lower case, placeholders such as $1, and punctuation. A literal is the one token "'".
type tokens []string

// lexeme matches a comment, a literal, a quoted name, a word or placeholder, the start of a body such as $fn$, or a sign.
var lexeme = regexp.MustCompile(`(?s)--[^\n]*|/\*.*?\*/|'[^']*'|"[^"]*"|\x60[^\x60]*\x60|\$[A-Za-z_]*\$|\$?\w+|::|[<>!]=|\S`)

// split returns the statements of a text. It leaves the body of a DO block or of a function among them.
func split(text string) (statements []tokens) {
	var current tokens
	for _, token := range append(lexeme.FindAllString(text, -1), ";") {
		switch {
		case strings.HasPrefix(token, "--"), strings.HasPrefix(token, "/*"):
		case token == ";", len(token) > 1 && token[0] == '$' && token[len(token)-1] == '$':
			statements, current = append(statements, current), nil
		case token[0] == '\'':
			if Defines(token) { // EXECUTE runs it
				statements = append(statements, split(strings.Trim(token, "'"))...)
			}
			current = append(current, "'")
		default:
			current = append(current, strings.ToLower(strings.Trim(token, "\"`")))
		}
	}
	return statements
}

// at returns a token, or "" past either end.
func (t tokens) at(index int) string {
	if index < 0 || index >= len(t) {
		return ""
	}
	return t[index]
}

// take drops some words from the start, if they are all there.
func (t *tokens) take(phrase string) bool {
	words := strings.Fields(phrase)
	if len(*t) < len(words) || !slices.Equal((*t)[:len(words)], words) {
		return false
	}
	*t = (*t)[len(words):]
	return true
}

// after returns what follows the first place where some words are.
func (t tokens) after(phrase string) (tokens, bool) {
	for i, first := 0, strings.Fields(phrase)[0]; i < len(t); i++ {
		if rest := t[i:]; t[i] == first && rest.take(phrase) {
			return rest, true
		}
	}
	return nil, false
}

func (t tokens) has(phrase string) bool {
	_, found := t.after(phrase)
	return found
}

// table takes a name with its schema, unless that is the default one. It drops the words that make a command optional.
func (t *tokens) table() string {
	_ = t.take("if not exists") || t.take("if exists")
	var parts []string
	for more := true; more && len(*t) > 0; more = t.take(".") {
		parts, *t = append(parts, (*t)[0]), (*t)[1:]
	}
	return strings.TrimPrefix(strings.Join(parts, "."), "public.")
}

// name is table without any schema.
func (t *tokens) name() string { return unqualified(t.table()) }

func unqualified(name string) string { return name[strings.LastIndex(name, ".")+1:] }

// list takes a list in parentheses. It is empty if none comes next, or if it does not end.
func (t *tokens) list() []tokens {
	depth := 0
	for i := 0; t.at(0) == "(" && i < len(*t); i++ {
		if depth += nesting((*t)[i]); depth == 0 {
			items := (*t)[1:i].items()
			*t = (*t)[i+1:]
			return items
		}
	}
	return nil
}

// items splits at the commas outside parentheses.
func (t tokens) items() (items []tokens) {
	depth, start := 0, 0
	for i, token := range t {
		if depth += nesting(token); depth == 0 && token == "," {
			items, start = append(items, t[start:i]), i+1
		}
	}
	return append(items, t[start:])
}

// columns takes a list of names. It is empty if any item is more than a name.
func (t *tokens) columns() (names []string) {
	for _, item := range t.list() {
		if len(item) != 1 {
			return nil
		}
		names = append(names, item[0])
	}
	return names
}

func nesting(token string) int {
	switch token {
	case "(":
		return 1
	case ")":
		return -1
	}
	return 0
}
