package openapi

import (
	"iter"
	"slices"

	"go.yaml.in/yaml/v3"
)

// This file reads and builds trees. JSON is read into YAML's nodes too.

// target follows an alias.
func target(node *yaml.Node) *yaml.Node {
	if node != nil && node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isMerge(key *yaml.Node) bool { return key.Tag == "!!merge" }

// members yields the keys and values of a mapping: its own, and then those that it merges in with <<.
func members(node *yaml.Node) iter.Seq2[string, *yaml.Node] {
	return func(yield func(string, *yaml.Node) bool) {
		seen, visited := map[string]bool{}, map[*yaml.Node]bool{}
		for queue := []*yaml.Node{node}; len(queue) > 0; queue = queue[1:] {
			next := target(queue[0])
			if next == nil || next.Kind != yaml.MappingNode || visited[next] {
				continue
			}
			visited[next] = true
			for pair := range slices.Chunk(next.Content, 2) {
				switch key, value := pair[0], pair[1]; {
				case isMerge(key) && value.Kind == yaml.SequenceNode:
					queue = append(queue, value.Content...)
				case isMerge(key):
					queue = append(queue, value)
				case !seen[key.Value]:
					if seen[key.Value] = true; !yield(key.Value, value) {
						return
					}
				}
			}
		}
	}
}

// lookup returns the node at a path of keys, or nil.
func lookup(node *yaml.Node, path ...string) *yaml.Node {
	if len(path) == 0 {
		return target(node)
	}
	for key, value := range members(node) {
		if key == path[0] {
			return lookup(value, path[1:]...)
		}
	}
	return nil
}

// scalar returns the text at a path of keys, or "".
func scalar(node *yaml.Node, path ...string) string {
	if found := lookup(node, path...); found != nil {
		return found.Value
	}
	return ""
}

// index returns the place of one of a mapping's own keys in its Content, or -1.
func index(node *yaml.Node, key string) int {
	for i := 0; i < len(node.Content); i += 2 {
		if node.Content[i].Value == key {
			return i
		}
	}
	return -1
}

// equal compares what two trees hold, and not how they are written. An alias is compared by name.
func equal(a, b *yaml.Node) bool {
	return a != nil && b != nil && a.Kind == b.Kind && a.Value == b.Value && slices.EqualFunc(a.Content, b.Content, equal)
}

type field struct {
	key   string
	value *yaml.Node
}

func mapping(fields ...field) *yaml.Node {
	node := &yaml.Node{Kind: yaml.MappingNode}
	for _, f := range fields {
		node.Content = append(node.Content, text(f.key), f.value)
	}
	return node
}

func text(value string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: value}
}
