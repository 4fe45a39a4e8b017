package openapi

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

func decodeYAML(data []byte) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	var document, second yaml.Node
	err := decoder.Decode(&document)
	if errors.Is(err, io.EOF) {
		return nil, errors.New("it has nothing but comments")
	}
	if err == nil {
		if err = decoder.Decode(&second); err == nil && second.Content[0].ShortTag() != "!!null" {
			return nil, fmt.Errorf("line %d: a second YAML document; keep one", second.Line)
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, errors.New(strings.TrimPrefix(err.Error(), "yaml: "))
	}
	return &document, nil
}

func parseYAML(data []byte) (*yaml.Node, error) {
	document, err := decodeYAML(data)
	if err != nil {
		return nil, err
	}
	return document.Content[0], nil
}

// editYAML makes the edits in the tree, and then writes anew only the lines of the keys that changed.
// It reads the result back. If that is not the edited tree, as with some flow styles, it writes the whole tree.
func editYAML(data []byte, edits []edit) ([]byte, error) {
	document, err := decodeYAML(data)
	if err != nil {
		return nil, err
	}
	root := document.Content[0]
	s := splicer{lines: slices.Collect(strings.Lines(string(data))), newline: newline(data), indent: indentOf(root), before: map[*yaml.Node][]*yaml.Node{}}
	for _, e := range edits {
		_, parent, change := e.locate(root)
		if _, ok := s.before[parent]; !ok {
			s.before[parent] = slices.Clone(parent.Content)
		}
		if len(parent.Content) == 0 {
			parent.Style = 0 // {} was the only way to write it
		}
		set(parent, change)
	}
	if spliced, err := s.splice(root); err == nil {
		if again, err := parseYAML(spliced); err == nil && equal(again, root) {
			return spliced, nil
		}
	}
	whole, err := s.encode(document, 0)
	return []byte(whole), err
}

// indentOf returns how far a document indents a mapping.
func indentOf(root *yaml.Node) int {
	for pair := range slices.Chunk(root.Content, 2) {
		if key, value := pair[0], pair[1]; isBlock(value) && value.Content[0].Column > key.Column+1 {
			return value.Content[0].Column - key.Column
		}
	}
	return 2
}

func isBlock(node *yaml.Node) bool {
	return node.Kind == yaml.MappingNode && node.Style&yaml.FlowStyle == 0 && len(node.Content) > 0
}

// splicer writes the changes of a tree into the lines that it was read from.
type splicer struct {
	lines   []string
	newline string
	indent  int
	// before has the former Content of each mapping that was edited.
	before map[*yaml.Node][]*yaml.Node

	// inserted is the text that goes before each line, and dropped the lines that go. Both count from 0.
	inserted map[int]string
	dropped  []int
}

func (s *splicer) splice(root *yaml.Node) ([]byte, error) {
	s.inserted = map[int]string{}
	if !isBlock(root) {
		return nil, errors.New("the document is in flow style")
	}
	if err := s.visit(root); err != nil {
		return nil, err
	}
	lines := append(slices.Clone(s.lines), "")
	if last := len(s.lines) - 1; s.inserted[last+1] != "" && !strings.HasSuffix(lines[last], "\n") {
		lines[last] += s.newline
	}
	for _, line := range s.dropped {
		lines[line] = ""
	}
	for line, inserted := range s.inserted {
		lines[line] = inserted + lines[line]
	}
	return []byte(strings.Join(lines, "")), nil
}

// visit goes through a block mapping in order, so that text for one line is inserted in order too.
func (s *splicer) visit(node *yaml.Node) error {
	before := s.former(node)
	margin, next := before[0].Column-1, min(before[0].Line-1, len(s.lines))
	for pair := range slices.Chunk(before, 2) {
		if !slices.Contains(node.Content, pair[0]) {
			s.drop(pair[0])
		}
	}
	for pair := range slices.Chunk(node.Content, 2) {
		key, value := pair[0], pair[1]
		at, line := slices.Index(before, key), next
		switch {
		case at >= 0 && before[at+1] == value && !s.touched(value):
			next = s.end(key)
			continue
		case at >= 0 && before[at+1] == value && isBlock(value) && len(s.former(value)) > 0:
			if err := s.visit(value); err != nil {
				return err
			}
			next = s.end(key)
			continue
		case at >= 0:
			s.drop(key)
			line, next = min(key.Line-1, len(s.lines)), s.end(key)
		}
		bare := *key
		bare.HeadComment, bare.FootComment = "", "" // those lines stay
		member, err := s.encode(&yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{&bare, value}}, margin)
		if err != nil {
			return err
		}
		s.inserted[line] += member
	}
	return nil
}

// former returns a mapping's Content as it was read.
func (s *splicer) former(node *yaml.Node) []*yaml.Node {
	if before, ok := s.before[node]; ok {
		return before
	}
	return node.Content
}

// touched reports whether a mapping was edited, or holds one that was.
func (s *splicer) touched(node *yaml.Node) bool {
	_, edited := s.before[node]
	return edited || node.Kind == yaml.MappingNode && slices.ContainsFunc(node.Content, s.touched)
}

// end returns the line after a key's value: after the last line that is indented further, or is an item of its list.
func (s *splicer) end(key *yaml.Node) int {
	end := min(key.Line, len(s.lines))
	for line := end; line < len(s.lines); line++ {
		content := strings.TrimLeft(s.lines[line], " ")
		margin := len(s.lines[line]) - len(content)
		switch {
		case strings.TrimSpace(content) == "":
		case margin >= key.Column, margin == key.Column-1 && strings.HasPrefix(content, "- "):
			end = line + 1
		case content[0] != '#':
			return end
		}
	}
	return end
}

func (s *splicer) drop(key *yaml.Node) {
	for line, end := key.Line-1, s.end(key); line < end; line++ {
		s.dropped = append(s.dropped, line)
	}
}

// encode writes a tree in the document's style, with a margin.
func (s *splicer) encode(node *yaml.Node, margin int) (string, error) {
	var encoded, indented strings.Builder
	encoder := yaml.NewEncoder(&encoded)
	encoder.SetIndent(s.indent)
	if err := errors.Join(encoder.Encode(node), encoder.Close()); err != nil {
		return "", err
	}
	for line := range strings.Lines(encoded.String()) {
		if line = strings.TrimSuffix(line, "\n"); line != "" {
			indented.WriteString(strings.Repeat(" ", margin) + line)
		}
		indented.WriteString(s.newline)
	}
	return indented.String(), nil
}
