package rpc_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

func descriptor(t *testing.T, pkg *string) []byte {
	t.Helper()
	method := func(name string, level descriptorpb.MethodOptions_IdempotencyLevel) *descriptorpb.MethodDescriptorProto {
		return &descriptorpb.MethodDescriptorProto{Name: &name, Options: &descriptorpb.MethodOptions{IdempotencyLevel: &level}}
	}
	raw, err := proto.Marshal(&descriptorpb.FileDescriptorProto{
		Package: pkg,
		Service: []*descriptorpb.ServiceDescriptorProto{{Name: new("Shop"), Method: []*descriptorpb.MethodDescriptorProto{
			method("Get", descriptorpb.MethodOptions_NO_SIDE_EFFECTS),
			method("Pay", descriptorpb.MethodOptions_IDEMPOTENCY_UNKNOWN),
			{Name: new("Create")},
			method("Put", descriptorpb.MethodOptions_IDEMPOTENT),
		}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

func zipped(t *testing.T, raw []byte) []byte {
	t.Helper()
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	if _, err := writer.Write(raw); err != nil {
		t.Fatal(err)
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func TestIdempotentMethods(t *testing.T) {
	t.Parallel()
	raw, declared := descriptor(t, new("shop.v1")), []string{"/shop.v1.Shop/Get", "/shop.v1.Shop/Put"}
	for _, c := range []struct {
		name, decl string
		want       []string
	}{
		{"constant", fmt.Sprintf("const file_rawDesc = %q + %q", raw[:9], raw[9:]), declared},
		{"bytes", fmt.Sprintf("var file_rawDesc = %#v", raw), declared},
		{"converted bytes", fmt.Sprintf("var file_rawDesc = string(%#v)", raw), declared},
		{"gzipped", fmt.Sprintf("var fileDescriptor0 = %#v", zipped(t, raw)), declared},
		{"no package", fmt.Sprintf("const file_rawDesc = %q", descriptor(t, nil)), []string{"/Shop/Get", "/Shop/Put"}},
		{"cut short", fmt.Sprintf("const file_rawDesc = %q", raw[:len(raw)/2]), nil},
		{"another name", fmt.Sprintf("const sample = %q", raw), nil},
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "shop.pb.go", "package shop\n"+c.decl, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		if got := rpc.IdempotentMethods([]*ast.File{file}); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestRules(t *testing.T) {
	t.Parallel()
	extension := func(number protowire.Number) []byte {
		return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), nil)
	}
	field := func(name string, number protowire.Number) *descriptorpb.FieldDescriptorProto {
		options := &descriptorpb.FieldOptions{}
		options.ProtoReflect().SetUnknown(extension(number))
		return &descriptorpb.FieldDescriptorProto{Name: &name, Options: options}
	}
	const protovalidate, protocGenValidate, fieldBehavior = 1159, 1071, 1052
	whole := &descriptorpb.MessageOptions{}
	whole.ProtoReflect().SetUnknown(extension(protovalidate))
	raw, err := proto.Marshal(&descriptorpb.FileDescriptorProto{MessageType: []*descriptorpb.DescriptorProto{
		{
			Name:       new("PayRequest"),
			Field:      []*descriptorpb.FieldDescriptorProto{field("order_id", protovalidate), field("note", fieldBehavior), {Name: new("tip")}},
			NestedType: []*descriptorpb.DescriptorProto{{Name: new("Card"), Field: []*descriptorpb.FieldDescriptorProto{field("number", protocGenValidate)}}},
		},
		{Name: new("Period"), Options: whole},
	}})
	if err != nil {
		t.Fatal(err)
	}
	file, err := parser.ParseFile(token.NewFileSet(), "shop.pb.go", fmt.Sprintf("package shop\nconst file_rawDesc = %q", raw), parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	want := []rpc.Rule{{Message: "PayRequest", Field: "orderid"}, {Message: "Card", Field: "number"}, {Message: "Period"}}
	if got := rpc.Rules([]*ast.File{file}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
