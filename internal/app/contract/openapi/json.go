package openapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tailscale/hujson"
	"go.yaml.in/yaml/v3"
)

func parseJSON(data []byte) (*yaml.Node, error) {
	// hujson keeps every byte, but it would take comments too, and sets no limit on nesting.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(json.RawMessage))); ok {
		return nil, fmt.Errorf("line %d: %w", 1+bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n")), syntax)
	}
	value, err := hujson.Parse(data)
	if err != nil {
		return nil, err
	}
	return treeOf(value), nil
}

func treeOf(value hujson.Value) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode}
	switch value := value.Value.(type) {
	case *hujson.Object:
		node.Kind = yaml.MappingNode
		for _, member := range value.Members {
			node.Content = append(node.Content, treeOf(member.Name), treeOf(member.Value))
		}
	case *hujson.Array:
		node.Kind = yaml.SequenceNode
		for _, element := range value.Elements {
			node.Content = append(node.Content, treeOf(element))
		}
	case hujson.Literal:
		node.Value = value.String()
	}
	return node
}

// layout is how a JSON text breaks and indents its lines. The zero value is one line with no spaces.
type layout struct{ newline, indent, space string }

func (l layout) margin(depth int) hujson.Extra {
	return hujson.Extra(l.newline + strings.Repeat(l.indent, depth))
}

func editJSON(data []byte, edits []edit) ([]byte, error) {
	document, err := hujson.Parse(bytes.Clone(data))
	if err != nil {
		return nil, err
	}
	var style layout
	top := document.Value.(*hujson.Object) // Parse found a version in it
	if first := top.Members[0]; bytes.ContainsRune(first.Name.BeforeExtra, '\n') {
		margin := string(first.Name.BeforeExtra)
		style = layout{newline(data), margin[strings.LastIndexByte(margin, '\n')+1:], string(first.Value.BeforeExtra)}
	}
	// The tree and the text are edited in step, so that a place in one is a place in the other.
	root := treeOf(document)
	for _, e := range edits {
		parents, parent, change := e.locate(root)
		object, node := top, root
		for _, key := range parents {
			at := index(node, key)
			object, node = object.Members[at/2].Value.Value.(*hujson.Object), node.Content[at+1]
		}
		style.set(object, parent, change, len(parents)+1)
		set(parent, change)
	}
	return document.Pack(), nil
}

func (l layout) set(object *hujson.Object, parent *yaml.Node, change field, depth int) {
	switch at := index(parent, change.key); {
	case at < 0:
		if len(object.Members) == 0 {
			object.AfterExtra = l.margin(depth - 1)
		}
		object.Members = slices.Insert(object.Members, insertion(parent, change.key)/2, l.member(change, depth))
	case change.value == nil:
		object.Members = slices.Delete(object.Members, at/2, at/2+1)
	default:
		object.Members[at/2].Value.Value = l.value(change.value, depth)
	}
	// hujson writes a comma after a last value that has space of its own.
	if last := len(object.Members) - 1; last >= 0 {
		object.Members[last].Value.AfterExtra = nil
	}
}

func (l layout) member(f field, depth int) hujson.ObjectMember {
	return hujson.ObjectMember{
		Name:  hujson.Value{BeforeExtra: l.margin(depth), Value: hujson.String(f.key)},
		Value: hujson.Value{BeforeExtra: hujson.Extra(l.space), Value: l.value(f.value, depth)},
	}
}

// value writes one of our own trees, whose scalars are all strings.
func (l layout) value(node *yaml.Node, depth int) hujson.ValueTrimmed {
	switch node.Kind {
	case yaml.MappingNode:
		object := &hujson.Object{}
		for key, value := range members(node) {
			object.Members, object.AfterExtra = append(object.Members, l.member(field{key, value}, depth+1)), l.margin(depth)
		}
		return object
	case yaml.SequenceNode:
		array := &hujson.Array{AfterExtra: l.margin(depth)}
		for _, element := range node.Content {
			array.Elements = append(array.Elements, hujson.Value{BeforeExtra: l.margin(depth + 1), Value: l.value(element, depth+1)})
		}
		return array
	default:
		return hujson.String(node.Value)
	}
}
