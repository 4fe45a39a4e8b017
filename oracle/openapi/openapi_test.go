// Package openapi_test runs codes -openapi on what the real generators write, and has real libraries validate the result.
package openapi_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bufbuild/protocompile"
	"github.com/getkin/kin-openapi/openapi3"
	"github.com/go-openapi/loads"
	"github.com/go-openapi/strfmt"
	"github.com/go-openapi/validate"
	"go.yaml.in/yaml/v3"
	_ "google.golang.org/genproto/googleapis/api/annotations" // registers the files that shop.proto imports
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/descriptorpb"
	"google.golang.org/protobuf/types/pluginpb"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app"
)

var update = flag.Bool("update", false, "rewrite examples/openapi.yaml")

const examples = "../../examples"

// generate runs a protoc plugin on a file, as protoc would, and returns the one document that it writes.
func generate(t *testing.T, plugin, parameter, dir, name string) []byte {
	t.Helper()
	compiler := protocompile.Compiler{SourceInfoMode: protocompile.SourceInfoStandard, Resolver: protocompile.CompositeResolver{
		&protocompile.SourceResolver{ImportPaths: []string{dir}},
		protocompile.ResolverFunc(func(path string) (protocompile.SearchResult, error) {
			file, err := protoregistry.GlobalFiles.FindFileByPath(path)
			return protocompile.SearchResult{Desc: file}, err
		}),
	}}
	files, err := compiler.Compile(t.Context(), name)
	check(t, err)
	request, err := proto.Marshal(&pluginpb.CodeGeneratorRequest{FileToGenerate: []string{name}, Parameter: &parameter, ProtoFile: withImports(nil, files[0])})
	check(t, err)
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", "tool", plugin)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(request), &stderr
	reply, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", plugin, err, &stderr)
	}
	var response pluginpb.CodeGeneratorResponse
	if check(t, proto.Unmarshal(reply, &response)); len(response.File) != 1 {
		t.Fatalf("%s wrote %d files: %s", plugin, len(response.File), response.GetError())
	}
	return []byte(response.File[0].GetContent())
}

func withImports(list []*descriptorpb.FileDescriptorProto, file protoreflect.FileDescriptor) []*descriptorpb.FileDescriptorProto {
	for i := range file.Imports().Len() {
		list = withImports(list, file.Imports().Get(i))
	}
	if slices.ContainsFunc(list, func(have *descriptorpb.FileDescriptorProto) bool { return have.GetName() == file.Path() }) {
		return list
	}
	return append(list, protodesc.ToFileDescriptorProto(file))
}

// annotate runs the command on the example service.
func annotate(t *testing.T, document []byte) (result []byte, notes string) {
	t.Helper()
	name := filepath.Join(t.TempDir(), "document")
	check(t, os.WriteFile(name, document, 0o666))
	var stdout, stderr bytes.Buffer
	if status := app.Main(analyzers.Definitions(), []string{"codes", "-C", examples, "-openapi", name}, &stdout, &stderr); status != 0 {
		t.Fatalf("exit status %d: %s", status, &stderr)
	}
	return stdout.Bytes(), stderr.String()
}

// validated returns the description of each response, by "verb path status".
func validated(t *testing.T, document []byte) map[string]string {
	t.Helper()
	var content struct {
		Swagger string
		Paths   map[string]map[string]struct {
			Responses map[string]struct{ Description string }
		}
	}
	check(t, yaml.Unmarshal(document, &content))
	if content.Swagger != "" {
		spec, err := loads.Analyzed(json.RawMessage(document), "2.0")
		check(t, err)
		check(t, validate.Spec(spec, strfmt.Default))
	} else {
		spec, err := openapi3.NewLoader().LoadFromData(document)
		check(t, err)
		check(t, spec.Validate(t.Context()))
	}
	descriptions := map[string]string{}
	for path, operations := range content.Paths {
		for verb, operation := range operations {
			for status, response := range operation.Responses {
				descriptions[verb+" "+path+" "+status] = response.Description
			}
		}
	}
	return descriptions
}

// keepsLines reports whether after has every line of before, in order. A line may gain a comma.
func keepsLines(before, after []byte) bool {
	rest := strings.Split(string(after), "\n")
	for line := range strings.SplitSeq(string(before), "\n") {
		at := slices.IndexFunc(rest, func(have string) bool { return have == line || have == line+"," })
		if at < 0 {
			return false
		}
		rest = rest[at+1:]
	}
	return true
}

func TestGenerators(t *testing.T) {
	t.Setenv("GRPCSTATUSLINT_CACHE", t.TempDir())
	for _, generator := range []struct{ plugin, parameter string }{
		{"protoc-gen-openapiv2", ""},
		{"protoc-gen-openapiv2", "output_format=yaml,openapi_naming_strategy=fqn,include_package_in_tags=true"},
		{"protoc-gen-openapiv2", "simple_operation_ids=true,disable_default_errors=true"},
		{"protoc-gen-openapiv3", ""},
		{"protoc-gen-openapi", ""},
		{"protoc-gen-openapi", "default_response=false"},
	} {
		t.Run(generator.plugin+" "+generator.parameter, func(t *testing.T) {
			generated := generate(t, generator.plugin, generator.parameter, "testdata", "shop.proto")
			if generator.plugin == "protoc-gen-openapi" {
				// gnostic repeats the id for a further binding, which OpenAPI forbids.
				at := bytes.LastIndex(generated, []byte("Shop_Pay")) + len("Shop_Pay")
				generated = slices.Insert(generated, at, '2')
			}
			result, notes := annotate(t, generated)
			descriptions := validated(t, result)
			for response, want := range map[string]string{
				"post /v1/orders 429":          "`RESOURCE_EXHAUSTED`: the order quota is used up",
				"get /v1/orders/{id} 503":      "`UNAVAILABLE`: order not found",
				"post /v1/orders/{id}:pay 404": "`NOT_FOUND`: no order …",
				"post /v1/payments 404":        "`NOT_FOUND`: no order …",
				"get /v1/orders/{id} 404":      "",
			} {
				if descriptions[response] != want {
					t.Errorf("%s is described as %q, want %q", response, descriptions[response], want)
				}
			}
			if !strings.Contains(notes, "Refund) matches no RPC") || !strings.Contains(notes, "4 of 5 operations matched") {
				t.Errorf("the notes are\n%s", notes)
			}
			if !keepsLines(generated, result) {
				t.Errorf("a line of the generator's is gone from\n%s", result)
			}
			if again, _ := annotate(t, result); !bytes.Equal(again, result) {
				t.Errorf("a second run gives\n%s", again)
			}
		})
	}
}

func TestExample(t *testing.T) {
	t.Setenv("GRPCSTATUSLINT_CACHE", t.TempDir())
	parameter := "output_format=yaml,grpc_api_configuration=" + examples + "/shopv1/http.yaml"
	want, _ := annotate(t, generate(t, "protoc-gen-openapiv2", parameter, examples, "shopv1/shop.proto"))
	validated(t, want)
	if *update {
		check(t, os.WriteFile(examples+"/openapi.yaml", want, 0o666))
	}
	if got, _ := os.ReadFile(examples + "/openapi.yaml"); !bytes.Equal(bytes.ReplaceAll(got, []byte("\r\n"), []byte("\n")), want) {
		t.Error("examples/openapi.yaml is stale; run go -C oracle test ./openapi -update")
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
