package openapi

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// statusSchema is where the document has, or is to get, the schema of google.rpc.Status.
type statusSchema struct {
	path   []string
	exists bool
	// needed is set once a response refers to a schema that does not exist.
	needed bool
}

func (d *Document) statusSchema() *statusSchema {
	home, name := []string{"components", "schemas"}, "google.rpc.Status"
	if d.swagger {
		home, name = []string{"definitions"}, "rpcStatus"
	}
	schemas := lookup(d.root, home...)
	// The generators shorten the name in several ways, and an API may have a Status of its own.
	for found, schema := range members(schemas) {
		has := func(property string) bool { return lookup(schema, "properties", property) != nil }
		if strings.HasSuffix(found, "Status") && has("code") && has("message") && has("details") {
			return &statusSchema{path: append(home, found), exists: true}
		}
	}
	for lookup(schemas, name) != nil {
		name = "grpc." + name
	}
	return &statusSchema{path: append(home, name)}
}

// errorBody describes an error's body as the operation's default response does, or else as a google.rpc.Status.
func (d *Document) errorBody(op operation, schema *statusSchema) field {
	fallback := lookup(op.node, "responses", "default")
	if pointer, ok := strings.CutPrefix(scalar(fallback, "$ref"), "#/"); ok {
		fallback = lookup(d.root, strings.Split(pointer, "/")...)
	}
	mediaType, ref := "application/json", scalar(fallback, "schema", "$ref")
	for name, content := range members(lookup(fallback, "content")) {
		if ref == "" && strings.Contains(name, "json") {
			mediaType, ref = name, scalar(content, "schema", "$ref")
		}
	}
	if ref == "" {
		ref, schema.needed = strings.Join(slices.Concat([]string{"#"}, schema.path), "/"), !schema.exists
	}
	body := field{"schema", mapping(field{"$ref", text(ref)})}
	if d.swagger {
		return body
	}
	return field{"content", mapping(field{mediaType, mapping(body)})}
}

// statusDefinition is google.rpc.Status as JSON, in the part of the schema language that all versions share.
func statusDefinition() *yaml.Node {
	typed := func(name string, more ...field) *yaml.Node {
		return mapping(append([]field{{"type", text(name)}}, more...)...)
	}
	detail := typed("object", field{"properties", mapping(field{"@type", typed("string")})}, field{"additionalProperties", mapping()})
	return typed("object", field{"properties", mapping(
		field{"code", typed("integer", field{"format", text("int32")})},
		field{"message", typed("string")},
		field{"details", typed("array", field{"items", detail})},
	)})
}
