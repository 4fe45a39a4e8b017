package openapi

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Document is a Swagger 2 or OpenAPI 3 document, in JSON or YAML.
type Document struct {
	text          []byte
	root          *yaml.Node
	json, swagger bool
}

// Read reads a document from a file.
func Read(name string) (*Document, error) {
	data, err := textfile.Read(name, textfile.MaxJSON)
	if err != nil {
		return nil, fmt.Errorf("OpenAPI document %w", err)
	}
	document, err := Parse(data)
	if err != nil {
		return nil, fmt.Errorf("OpenAPI document %s cannot be used: %w", name, err)
	}
	return document, nil
}

// Parse reads the text of a document. One that starts with a brace is JSON.
func Parse(data []byte) (*Document, error) {
	content := bytes.TrimSpace(data)
	if len(content) == 0 {
		return nil, errors.New("it is empty; if the output was redirected to this same file, the shell has emptied it")
	}
	d := &Document{text: data, json: content[0] == '{'}
	var err error
	if d.json {
		d.root, err = parseJSON(data)
	} else {
		d.root, err = parseYAML(data)
	}
	if err != nil {
		return nil, err
	}
	swagger, openAPI := scalar(d.root, "swagger"), scalar(d.root, "openapi")
	switch paths := lookup(d.root, "paths"); {
	case swagger+openAPI == "":
		return nil, errors.New(`it has neither "swagger" nor "openapi" at the top`)
	case swagger != "2.0" && swagger != "2" && !strings.HasPrefix(openAPI+".", "3."):
		return nil, fmt.Errorf("its version is %.20s, and only Swagger 2 and OpenAPI 3 are read", swagger+openAPI)
	case paths != nil && paths.Kind != yaml.MappingNode:
		return nil, errors.New(`its "paths" is not a mapping`)
	}
	d.swagger = swagger != ""
	return d, checkKeys(d.root, nil)
}

// checkKeys rejects a repeated key down to a response's status, because tools differ on which of the two counts.
func checkKeys(node *yaml.Node, path []string) error {
	const statusDepth = 5 // paths, the path, the verb, responses, the status
	if node.Kind != yaml.MappingNode || len(path) == statusDepth {
		return nil
	}
	seen := map[string]bool{}
	for pair := range slices.Chunk(node.Content, 2) {
		here := append(slices.Clip(path), pair[0].Value)
		if seen[pair[0].Value] && !isMerge(pair[0]) {
			return fmt.Errorf("it has the key %.300q twice", strings.Join(here, " > "))
		}
		if seen[pair[0].Value] = true; here[0] == "paths" {
			if err := checkKeys(pair[1], here); err != nil {
				return err
			}
		}
	}
	return nil
}

// edit sets the value at a path of keys, or removes the last key if it has no value.
type edit struct {
	path  []string
	value *yaml.Node
}

// editable reports whether a key can be set under the path without changing anything else:
// as far as the path exists, it leads through mappings that have no anchor and were not merged in.
func (d *Document) editable(path ...string) bool {
	node := d.root
	for _, key := range path {
		at := index(node, key)
		if at < 0 {
			return lookup(node, key) == nil
		}
		if node = node.Content[at+1]; node.Kind != yaml.MappingNode || node.Anchor != "" {
			return false
		}
	}
	return true
}

// locate returns the mapping that an edit changes, and the edit's key and value there.
// Where the path ends early, the value is wrapped in the mappings that are missing.
func (e edit) locate(root *yaml.Node) (parents []string, parent *yaml.Node, change field) {
	parent, depth := root, 0
	for ; depth < len(e.path)-1 && index(parent, e.path[depth]) >= 0; depth++ {
		parent = parent.Content[index(parent, e.path[depth])+1]
	}
	value := e.value
	for _, key := range slices.Backward(e.path[depth+1:]) {
		value = mapping(field{key, value})
	}
	return e.path[:depth], parent, field{e.path[depth], value}
}

// insertion returns the place in a mapping's Content for a new key. A status goes in order, and before default.
func insertion(parent *yaml.Node, key string) int {
	if !isStatus(key) {
		return len(parent.Content)
	}
	at := 0
	for i := 0; i < len(parent.Content); i += 2 {
		if other := parent.Content[i].Value; isStatus(other) && other < key {
			at = i + 2
		}
	}
	return at
}

func isStatus(key string) bool { return len(key) == 3 && key[0] >= '1' && key[0] <= '5' }

// set makes a change in a mapping of the tree.
func set(parent *yaml.Node, change field) {
	switch at := index(parent, change.key); {
	case at < 0:
		parent.Content = slices.Insert(parent.Content, insertion(parent, change.key), text(change.key), change.value)
	case change.value == nil:
		parent.Content = slices.Delete(parent.Content, at, at+2)
	default:
		parent.Content[at+1] = change.value
	}
}

// apply returns the text with the edits made. The document itself stays as it is.
func (d *Document) apply(edits []edit) ([]byte, error) {
	switch {
	case len(edits) == 0:
		return d.text, nil
	case d.json:
		return editJSON(d.text, edits)
	}
	return editYAML(d.text, edits)
}

// newline returns the line ending that a text uses.
func newline(data []byte) string {
	if bytes.Contains(data, []byte("\r\n")) {
		return "\r\n"
	}
	return "\n"
}
