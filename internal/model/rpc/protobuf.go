package rpc

import (
	"bytes"
	"compress/gzip"
	"go/ast"
	"go/token"
	"go/types"
	"io"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
)

var _ = describe(library{
	pure: []string{"google.golang.org/protobuf", "github.com/golang/protobuf", "github.com/gogo/protobuf"},
	funcs: all(
		in(map[string]Func{"Marshal MarshalOptions.Marshal": {Role: Encodes}, "Unmarshal UnmarshalOptions.Unmarshal": {Role: Parses}},
			"google.golang.org/protobuf/proto", "google.golang.org/protobuf/encoding/protojson", "google.golang.org/protobuf/encoding/prototext",
			"github.com/golang/protobuf/proto", "github.com/gogo/protobuf/proto"),
		map[string]Func{
			"google.golang.org/protobuf/types/known/timestamppb.Timestamp.CheckValid": {Role: Validates},
			"google.golang.org/protobuf/types/known/durationpb.Duration.CheckValid":   {Role: Validates},
			"google.golang.org/protobuf/types/known/anypb.New":                        {Role: Encodes},
			"google.golang.org/protobuf/types/known/anypb.Any.UnmarshalTo":            {Role: Parses},
			"google.golang.org/protobuf/types/known/anypb.Any.UnmarshalNew":           {Role: Parses},
		},
		in(map[string]Func{"Validate Validator.Validate": {Role: Validates}}, "buf.build/go/protovalidate", "github.com/bufbuild/protovalidate-go"),
	),
	meanings: in(map[string]Meaning{"ValidationError": Malformed}, "buf.build/go/protovalidate", "github.com/bufbuild/protovalidate-go"),
})

// WritesStubs reports whether the protoc plugin that a generated file names, as in "go-grpc. DO NOT EDIT.", writes
// only messages, validators, clients and registration. Another plugin's code, such as constructors of errors, is read.
func WritesStubs(plugin string) bool {
	name, _, _ := strings.Cut(plugin, ".")
	name, _, _ = strings.Cut(name, " ")
	return strings.HasPrefix(name, "gogo") || slices.Contains([]string{"go", "go-grpc", "go-vtproto", "gofast", "connect-go", "grpc-gateway", "validate", "go-json"}, name)
}

// MessageMethod is what every generated message has.
const MessageMethod = "ProtoMessage"

// IsMessage reports whether t is a generated message, or points to one.
func IsMessage(t types.Type) bool {
	return NamedOf(t) != nil && !types.IsInterface(t) && MethodOf(t, MessageMethod) != nil
}

// Details is a set of the standard error details.
type Details uint8

// The details that a rule asks for. A detail of unknown type may be any of them.
const (
	BadRequest Details = 1 << iota
	RetryInfo
	ErrorInfo
	OtherDetail
	AnyDetail = BadRequest | RetryInfo | ErrorInfo | OtherDetail
)

// DetailOf says which detail a value of type t is.
func DetailOf(t types.Type) Details {
	if !IsMessage(t) {
		return AnyDetail
	}
	switch NamedOf(t).Obj().Name() {
	case "BadRequest", "Violations":
		return BadRequest
	case "RetryInfo":
		return RetryInfo
	case "ErrorInfo":
		return ErrorInfo
	}
	return OtherDetail
}

// IdempotentMethods returns the full names of the methods that a package's file descriptors declare safe to repeat.
// No stub has that: it is only in the descriptor, a constant or a variable, gzipped by the old generators.
func IdempotentMethods(files []*ast.File) []string {
	var methods []string
	for _, spec := range valueSpecs(files, token.VAR, token.CONST) {
		name := spec.Names[0].Name
		if len(spec.Values) != 1 || !strings.HasSuffix(name, "_rawDesc") && !strings.HasPrefix(name, "fileDescriptor") {
			continue
		}
		raw := appendLiteral(nil, spec.Values[0])
		if reader, err := gzip.NewReader(bytes.NewReader(raw)); err == nil {
			raw, _ = io.ReadAll(reader) // a damaged descriptor declares nothing
		}
		methods = append(methods, idempotentIn(raw)...)
	}
	return methods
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

// The field numbers of descriptor.proto that lead to a method's idempotency level.
const (
	nameField, packageField, serviceField = 1, 2, 6
	methodField, optionsField, levelField = 2, 4, 34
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

// IsProtobuf reports whether a package is one that generated messages import.
func IsProtobuf(path string) bool { return strings.Contains(path, "/protobuf/") }
