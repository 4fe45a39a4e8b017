package jsontree

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"
)

// MaxDepth bounds nesting. It is the limit of encoding/json, so grpc refuses the same texts.
const MaxDepth = 10000

// SyntaxError says where and why a text is not JSON.
type SyntaxError struct {
	Offset int
	Reason string
	// Word marks a bare word in the place of a value or a key, which may be a template's placeholder.
	Word bool
	// TooDeep marks a text that is nested past MaxDepth.
	TooDeep bool
}

// Parse reads a whole text. Without a Hole in it, it accepts exactly what encoding/json does.
func Parse(text string) (*Node, *SyntaxError) {
	p := parser{text: text}
	root, err := p.value(1)
	if err != nil {
		return nil, err
	}
	if p.skipSpace(); p.at < len(text) {
		return nil, p.unexpected("the end")
	}
	return root, nil
}

// ParseAt reads the one value that starts at an offset, whatever surrounds it.
func ParseAt(text string, offset int) (*Node, *SyntaxError) {
	p := parser{text: text, at: offset}
	return p.value(1)
}

type parser struct {
	text string
	at   int
}

func (p *parser) sees(prefix string) bool { return strings.HasPrefix(p.text[p.at:], prefix) }

func (p *parser) skipSpace() {
	for p.at < len(p.text) && strings.IndexByte(" \t\r\n", p.text[p.at]) >= 0 {
		p.at++
	}
}

func (p *parser) take(prefix string) bool {
	p.skipSpace()
	if !p.sees(prefix) {
		return false
	}
	p.at += len(prefix)
	return true
}

func (p *parser) value(depth int) (*Node, *SyntaxError) {
	p.skipSpace()
	node := &Node{Start: p.at}
	var err *SyntaxError
	switch {
	case p.sees("{"):
		node.Kind = Object
		err = p.sequence(node, depth, "}", p.member)
	case p.sees("["):
		node.Kind = Array
		err = p.sequence(node, depth, "]", p.item)
	case p.sees(`"`):
		err = p.quoted(node)
	default:
		err = p.bare(node)
	}
	if err != nil {
		return nil, err
	}
	node.End, node.Raw = p.at, p.text[node.Start:p.at]
	return node, nil
}

// sequence reads the elements of a list or an object. A hole between them may stand for any elements and commas.
func (p *parser) sequence(node *Node, depth int, closer string, element func(*Node, int) *SyntaxError) *SyntaxError {
	if depth > MaxDepth {
		return &SyntaxError{Offset: p.at, Reason: fmt.Sprintf("it is nested deeper than the limit of %d levels", MaxDepth), TooDeep: true}
	}
	p.at++
	comma, needsComma := -1, false
	for {
		switch {
		case p.take(Hole):
			node.Partial, comma, needsComma = true, -1, false
			p.take(",")
		case p.take(closer):
			if comma >= 0 {
				return &SyntaxError{Offset: comma, Reason: "it has a trailing comma"}
			}
			return nil
		case needsComma:
			if !p.take(",") {
				return p.unexpected(`"," or "` + closer + `"`)
			}
			comma, needsComma = p.at-1, false
		default:
			if err := element(node, depth+1); err != nil {
				return err
			}
			comma, needsComma = -1, true
		}
	}
}

func (p *parser) item(list *Node, depth int) *SyntaxError {
	item, err := p.value(depth)
	if err == nil {
		list.Items = append(list.Items, item)
	}
	return err
}

func (p *parser) member(object *Node, depth int) *SyntaxError {
	if !p.sees(`"`) {
		return p.unexpected("a key in double quotes")
	}
	key, err := p.value(depth)
	if err != nil {
		return err
	}
	if !p.take(":") {
		return p.unexpected(`":"`)
	}
	value, err := p.value(depth)
	if err != nil {
		return err
	}
	object.Members = append(object.Members, Member{key, value})
	object.Partial = object.Partial || key.Partial
	return nil
}

func (p *parser) quoted(node *Node) *SyntaxError {
	end := p.at + 1
	for ; end < len(p.text) && p.text[end] != '"'; end++ {
		if p.text[end] == '\\' {
			end++
		}
	}
	if end >= len(p.text) {
		return &SyntaxError{Offset: p.at, Reason: "a string is not closed"}
	}
	raw := p.text[p.at : end+1]
	if json.Unmarshal([]byte(strings.ReplaceAll(raw, Hole, `\u0000`)), &node.Text) != nil {
		return &SyntaxError{Offset: p.at, Reason: "a string has a bad escape or a control character"}
	}
	node.Kind, node.Partial, p.at = String, strings.Contains(raw, Hole), end+1
	return nil
}

func (p *parser) bare(node *Node) *SyntaxError {
	end := p.at
	for end < len(p.text) && isBare(p.text[end]) {
		end++
	}
	word := p.text[p.at:end]
	switch {
	case strings.Contains(word, Hole):
		if node.Partial = true; '0' <= word[0] && word[0] <= '9' {
			node.Kind = Number
		}
	case word == "null":
		node.Kind = Null
	case word == "true" || word == "false":
		node.Kind = Bool
	case json.Valid([]byte(word)):
		node.Kind = Number
	default:
		return p.unexpected("a value")
	}
	p.at = end
	return nil
}

func isBare(c byte) bool {
	return '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || strings.IndexByte("+-."+Hole, c) >= 0
}

func (p *parser) unexpected(wanted string) *SyntaxError {
	err := &SyntaxError{Offset: p.at}
	switch {
	case strings.TrimSpace(p.text) == "":
		err.Reason = "it is empty"
	case p.at == len(p.text):
		err.Reason = "it ends where " + wanted + " should be"
	case p.sees("\ufeff"):
		err.Reason = "it has a byte order mark"
	case p.sees("//") || p.sees("/*") || p.sees("#"):
		err.Reason = "it has a comment"
	default:
		found, _ := utf8.DecodeRuneInString(p.text[p.at:])
		err.Reason = fmt.Sprintf("it has %q where %s should be", found, wanted)
		err.Word = !strings.ContainsRune(`{}[],:"'`, found)
	}
	return err
}
