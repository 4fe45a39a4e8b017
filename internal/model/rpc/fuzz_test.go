package rpc_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/mod/module"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// operand notes each verb that prints it.
type operand struct {
	index   int
	printed *[]rpc.Verb
}

func (o operand) Format(_ fmt.State, letter rune) {
	*o.printed = append(*o.printed, rpc.Verb{Letter: letter, Arg: o.index})
}

func FuzzVerbsAgreeWithFmt(f *testing.F) {
	for _, seed := range []string{"%s: %w", "100%% of %+v", "%[2]d %-8.3f %[1]q", "%", "%]", "%[10]w"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, format string) {
		got := rpc.Verbs(format)
		for i, verb := range got {
			if written := format[verb.Offset : verb.Offset+verb.Size]; written[0] != '%' {
				t.Errorf("%q: a verb is placed at %q", format, written)
			}
			got[i].Offset, got[i].Size = 0, 0
		}
		var want []rpc.Verb
		operands := make([]any, 12)
		for i := range operands {
			operands[i] = operand{i, &want}
		}
		// fmt asks no operand to print itself for %T, %p and %w.
		printed, extra, _ := strings.Cut(fmt.Sprintf(format, operands...), "%!(EXTRA ")
		if strings.Contains(printed, "%!") || strings.ContainsAny(format, "Tp!") {
			return
		}
		// It also hands an operand what is no verb, such as the dot of "%.".
		want = want[:len(want)-strings.Count(extra, "=")]
		noVerb := func(verb rpc.Verb) bool { return verb.Letter > unicode.MaxASCII || !unicode.IsLetter(verb.Letter) }
		if !slices.ContainsFunc(want, noVerb) && !slices.Equal(got, want) {
			t.Errorf("%q: got %v, and fmt prints %v", format, got, want)
		}
	})
}

func FuzzIdempotentMethodsAgreeWithProtobuf(f *testing.F) {
	level := descriptorpb.MethodOptions_IDEMPOTENT
	seed, err := proto.Marshal(&descriptorpb.FileDescriptorProto{Package: new("shop"), Service: []*descriptorpb.ServiceDescriptorProto{{
		Name: new("Shop"), Method: []*descriptorpb.MethodDescriptorProto{{Name: new("Put"), Options: &descriptorpb.MethodOptions{IdempotencyLevel: &level}}, {Name: new("Pay")}},
	}}})
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Add(seed[:len(seed)-9])
	f.Fuzz(func(t *testing.T, raw []byte) {
		declared := func(raw []byte) []string {
			file, err := parser.ParseFile(token.NewFileSet(), "", "package p; const file_rawDesc = "+strconv.Quote(string(raw)), 0)
			if err != nil {
				t.Fatal(err)
			}
			rpc.Rules([]*ast.File{file}) // it reads the same bytes, and must not panic either
			return rpc.IdempotentMethods([]*ast.File{file})
		}
		declared(raw) // it must not panic, whatever the bytes
		var file descriptorpb.FileDescriptorProto
		if (proto.UnmarshalOptions{DiscardUnknown: true, AllowPartial: true}).Unmarshal(raw, &file) != nil {
			return
		}
		prefix, want := "/", []string(nil)
		if file.Package != nil {
			prefix += file.GetPackage() + "."
		}
		for _, service := range file.GetService() {
			for _, method := range service.GetMethod() {
				if method.GetOptions().GetIdempotencyLevel() != descriptorpb.MethodOptions_IDEMPOTENCY_UNKNOWN {
					want = append(want, prefix+service.GetName()+"/"+method.GetName())
				}
			}
		}
		// A generator writes each field once, as Marshal does.
		if raw, err = (proto.MarshalOptions{AllowPartial: true}).Marshal(&file); err == nil && !slices.Equal(declared(raw), want) {
			t.Errorf("%x: got %q, want %q", raw, declared(raw), want)
		}
	})
}

func FuzzKeysComeApart(f *testing.F) {
	f.Add("github.com/jackc/pgx/v5", "ErrNoRows")
	f.Add("gopkg.in/yaml.v3", "TypeError")
	f.Add("github.com/nats-io/nats.go", "ErrTimeout")
	f.Fuzz(func(t *testing.T, path, name string) {
		key := path + "." + name
		_, _, _ = rpc.PackageOf(key), rpc.Short(key), rpc.SameOwner(path, name) // they must not panic, whatever the key
		if module.CheckImportPath(path) != nil || !token.IsIdentifier(name) {
			return
		}
		if gotPath, gotName := rpc.PackageOf(key), rpc.LastName(key); gotPath != path || gotName != name {
			t.Errorf("%s comes apart as %s and %s", key, gotPath, gotName)
		}
		if generic, errorType, ok := rpc.Instantiates(rpc.Instance(key, "*"+key)); !ok || generic != key || errorType != "*"+key {
			t.Errorf("an instance of %s comes apart as %s and %s", key, generic, errorType)
		}
	})
}
