package rpc

import (
	"go/types"
	"slices"
	"strings"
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

// IsProtobuf reports whether a package is one that generated messages import.
func IsProtobuf(path string) bool { return strings.Contains(path, "/protobuf/") }
