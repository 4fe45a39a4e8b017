package rpc

import (
	"bytes"
	"compress/gzip"
	"go/ast"
	"go/token"
	"io"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
)

// This file reads what no stub has in Go: the options in a file's descriptor.

// descriptorsIn returns those of a package. Each is a constant or a variable, gzipped by the old generators.
func descriptorsIn(files []*ast.File) (descriptors [][]byte) {
	for _, spec := range valueSpecs(files, token.VAR, token.CONST) {
		name := spec.Names[0].Name
		if len(spec.Values) != 1 || !strings.HasSuffix(name, "_rawDesc") && !strings.HasPrefix(name, "fileDescriptor") {
			continue
		}
		raw := appendLiteral(nil, spec.Values[0])
		if reader, err := gzip.NewReader(bytes.NewReader(raw)); err == nil {
			raw, _ = io.ReadAll(reader) // a damaged descriptor declares nothing
		}
		descriptors = append(descriptors, raw)
	}
	return descriptors
}

// IdempotentMethods returns the full names of the methods that a package declares safe to repeat.
func IdempotentMethods(files []*ast.File) (methods []string) {
	for _, file := range descriptorsIn(files) {
		methods = append(methods, idempotentIn(file)...)
	}
	return methods
}

// Rule says that a validator holds a field of a message against something. Field is empty for a rule on the whole message.
type Rule struct{ Message, Field string }

// FoldField returns the same for a field's name in a .proto file and in Go.
func FoldField(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

// Rules returns those of a package's messages, with the names of fields folded.
func Rules(files []*ast.File) (rules []Rule) {
	for _, file := range descriptorsIn(files) {
		rules = appendRules(rules, fieldValues(file, messageField))
	}
	return rules
}

func appendRules(rules []Rule, messages [][]byte) []Rule {
	for _, message := range messages {
		if hasRule(fieldValues(message, messageOptionsField)) {
			rules = append(rules, Rule{Message: nameIn(message)})
		}
		for _, field := range fieldValues(message, fieldField) {
			if hasRule(fieldValues(field, fieldOptionsField)) {
				rules = append(rules, Rule{nameIn(message), FoldField(nameIn(field))})
			}
		}
		rules = appendRules(rules, fieldValues(message, nestedField))
	}
	return rules
}

// hasRule looks for the extensions of protovalidate, protoc-gen-validate and go-proto-validators.
func hasRule(options [][]byte) bool {
	return slices.ContainsFunc([]protowire.Number{1159, 1071, 65020}, func(extension protowire.Number) bool {
		return len(fieldValues(bytes.Join(options, nil), extension)) > 0
	})
}

func appendLiteral(raw []byte, expr ast.Expr) []byte {
	switch expr := expr.(type) {
	case *ast.BinaryExpr:
		return appendLiteral(appendLiteral(raw, expr.X), expr.Y)
	case *ast.CallExpr:
		for _, arg := range expr.Args {
			raw = appendLiteral(raw, arg)
		}
	case *ast.CompositeLit:
		for _, element := range expr.Elts {
			raw = appendLiteral(raw, element)
		}
	case *ast.BasicLit:
		if value, err := strconv.ParseUint(expr.Value, 0, 8); expr.Kind == token.INT && err == nil {
			return append(raw, byte(value))
		}
		return append(raw, stringOf(expr)...)
	}
	return raw
}

// The field numbers of descriptor.proto that lead to a method's idempotency level, and to the options of messages.
const (
	messageField, fieldField, nestedField  = 4, 2, 3
	messageOptionsField, fieldOptionsField = 7, 8
	nameField, packageField, serviceField  = 1, 2, 6
	methodField, optionsField, levelField  = 2, 4, 34
)

func idempotentIn(file []byte) []string {
	var methods []string
	prefix := "/"
	if names := fieldValues(file, packageField); len(names) > 0 {
		prefix += string(names[0]) + "."
	}
	for _, service := range fieldValues(file, serviceField) {
		for _, method := range fieldValues(service, methodField) {
			level := bytes.Join(fieldValues(bytes.Join(fieldValues(method, optionsField), nil), levelField), nil)
			if len(level) > 0 && level[0] != 0 {
				methods = append(methods, prefix+nameIn(service)+"/"+nameIn(method))
			}
		}
	}
	return methods
}

func nameIn(message []byte) string { return string(bytes.Join(fieldValues(message, nameField), nil)) }

func fieldValues(message []byte, want protowire.Number) [][]byte {
	var values [][]byte
	for len(message) > 0 {
		number, kind, size := protowire.ConsumeField(message)
		if size < 0 {
			break
		}
		if number == want {
			value := message[protowire.SizeTag(number):size]
			if kind == protowire.BytesType {
				value, _ = protowire.ConsumeBytes(value)
			}
			values = append(values, value)
		}
		message = message[size:]
	}
	return values
}

// DeclaresRules reports whether a package has one of the extensions that give a message rules.
func DeclaresRules(path string) bool {
	return strings.HasSuffix(path, "/validate") || strings.HasSuffix(path, "/go-proto-validators")
}
