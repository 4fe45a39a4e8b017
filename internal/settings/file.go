package settings

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

const (
	// Version is the format of the settings file that this build reads and writes.
	Version = 1
	// maxFileSize bounds a settings file. The YAML parser limits nesting to 10,000 levels, and the expansion of aliases.
	maxFileSize = 1 << 20
)

type document struct {
	Version  int `yaml:"version"`
	Settings `yaml:",inline"`
}

func readFile(path string, names []string) (Settings, error) {
	data, err := textfile.Read(path, maxFileSize)
	if err != nil {
		return Settings{}, err
	}
	layer, err := Parse(data)
	if err == nil {
		err = layer.Validate(names)
	}
	if err != nil {
		return Settings{}, fmt.Errorf("%s: %w", path, err)
	}
	return layer, nil
}

// Parse reads the text of a settings file. A missing version means the first.
func Parse(data []byte) (Settings, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	var root yaml.Node
	if err := decoder.Decode(&root); errors.Is(err, io.EOF) {
		return Settings{}, nil
	} else if err != nil {
		return Settings{}, oneLine(err)
	}
	var second yaml.Node
	if err := decoder.Decode(&second); err == nil && !isNull(second.Content[0]) {
		return Settings{}, fmt.Errorf("line %d: a second YAML document; keep one", second.Line)
	} else if err != nil && !errors.Is(err, io.EOF) {
		return Settings{}, oneLine(err)
	}
	if err := checkVersion(root.Content[0]); err != nil {
		return Settings{}, err
	}
	return decode(root.Content[0])
}

// FromMap reads settings that another tool has already parsed, such as golangci-lint's section for a plugin.
func FromMap(values map[string]any) (Settings, error) {
	config, ok := values["config"].(string)
	rest := map[string]any{}
	for key, value := range values {
		if key != "config" || !ok {
			rest[key] = value
		}
	}
	var root yaml.Node
	if err := root.Encode(rest); err != nil {
		return Settings{}, oneLine(err)
	}
	if err := checkVersion(&root); err != nil {
		return Settings{}, err
	}
	layer, err := decode(&root)
	layer.Config = config
	return layer, err
}

func decode(root *yaml.Node) (Settings, error) {
	if err := checkShape(root, reflect.TypeFor[document](), "the settings"); err != nil {
		return Settings{}, err
	}
	var parsed document
	if err := root.Decode(&parsed); err != nil {
		return Settings{}, oneLine(err)
	}
	return parsed.Settings, nil
}

// checkVersion comes before all else, so that a newer file is not blamed for its new settings.
func checkVersion(root *yaml.Node) error {
	if root.Kind != yaml.MappingNode {
		return nil
	}
	for pair := range slices.Chunk(root.Content, 2) {
		if pair[0].Value != "version" {
			continue
		}
		value := pair[1]
		value.Tag, value.Style = "", 0 // "1" is 1, as golangci-lint's own version is written in quotes
		var version int
		switch err := value.Decode(&version); {
		case err != nil || version < 1:
			return fmt.Errorf("%sversion must be %d", lineOf(value), Version)
		case version > Version:
			return fmt.Errorf("version %d is newer than the %d that this grpcstatuslint reads; upgrade grpcstatuslint", version, Version)
		}
	}
	return nil
}

// checkShape compares a node with the type that it will be decoded into, to word the fault for the user.
// It accepts one value where a list is expected.
func checkShape(node *yaml.Node, want reflect.Type, name string) error {
	if node.Kind == yaml.AliasNode || isNull(node) {
		return nil
	}
	switch want.Kind() {
	case reflect.Slice:
		if node.Kind == yaml.ScalarNode {
			item := *node
			*node = yaml.Node{Kind: yaml.SequenceNode, Content: []*yaml.Node{&item}}
		}
		if node.Kind != yaml.SequenceNode {
			return fmt.Errorf("%s%s must be a list", lineOf(node), name)
		}
		return each(node.Content, func(item *yaml.Node) error { return checkShape(item, want.Elem(), "each entry of "+name) })
	case reflect.Struct, reflect.Map:
		return checkMapping(node, want, name)
	default:
		if node.Kind != yaml.ScalarNode {
			return fmt.Errorf("%s%s must be a single value", lineOf(node), name)
		}
		return nil
	}
}

func checkMapping(node *yaml.Node, want reflect.Type, name string) error {
	if node.Kind != yaml.MappingNode {
		return fmt.Errorf("%s%s must be written as key: value", lineOf(node), name)
	}
	return each(slices.Collect(slices.Chunk(node.Content, 2)), func(pair []*yaml.Node) error {
		key, value := pair[0], pair[1]
		if want.Kind() == reflect.Map {
			return checkShape(value, want.Elem(), key.Value)
		}
		var known []string
		for _, field := range reflect.VisibleFields(want) {
			if tag := field.Tag.Get("yaml"); tag != "-" && !field.Anonymous {
				if tag == key.Value {
					return checkShape(value, field.Type, tag)
				}
				known = append(known, tag)
			}
		}
		return fmt.Errorf("%s%w", lineOf(key), Unknown("setting", key.Value, known))
	})
}

func isNull(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && node.ShortTag() == "!!null" }

func lineOf(node *yaml.Node) string {
	if node.Line == 0 {
		return ""
	}
	return fmt.Sprintf("line %d: ", node.Line)
}

func oneLine(err error) error {
	if several, ok := errors.AsType[*yaml.TypeError](err); ok && len(several.Errors) > 0 {
		err = errors.New(several.Errors[0])
	}
	return errors.New(strings.Join(strings.Fields(strings.TrimPrefix(err.Error(), "yaml: ")), " "))
}
