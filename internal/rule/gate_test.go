package rule_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

// faults has an error that a handler should not return, for each analyzer that judges what handlers return.
var faults = map[string]string{
	"unknownuse":  `errors.New("id is required")`,
	"internaluse": `status.Error(codes.Internal, "id is required")`,
	"wrongcode":   `status.Error(codes.NotFound, "id is required")`,
	"lostcode":    `fmt.Errorf("lock: %v", lock())`,
	"okerror":     `status.Error(codes.OK, "id is required")`,
	"errleak":     `status.Error(codes.Internal, os.Remove("order").Error())`,
	"errdetails":  `status.Error(codes.InvalidArgument, "")`,
}

// ways are the ways to return a fault. Only the first proves that a client gets it.
var ways = []struct{ name, statement string }{
	{"proven", "return nil, %s"},
	{"doubted", `if strings.HasSuffix(errJam.Error(), "m") { return nil, %s }`},
	{"unknown", "return nil, unread(%s)"},
}

const handler = `package p

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var _, _, _ = fmt.Sprint, os.Remove, strings.HasSuffix

var errJam = errors.New("printer jam")

var unread func(error) error

func lock() error { return status.Error(codes.Aborted, "a concurrent change won") }

type server struct{ shopv1.UnimplementedShopServer }

func (*server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.GetOrderId() == "" {
		%s
	}
	return &shopv1.PayResponse{Success: true}, nil
}
`

// TestOnlyWhatIsProvenIsReported is the first half of the law that one gate decides: a fault that each policy reports
// is reported by none once it is in doubt, or can't be followed to the client.
func TestOnlyWhatIsProvenIsReported(t *testing.T) {
	t.Parallel()
	module, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	for _, name := range []string{"go.mod", "go.sum", "src/shopv1/shop.pb.go", "src/shopv1/shop_grpc.pb.go"} {
		write(t, filepath.Join(module, name), strings.Join(linttest.Lines(t, filepath.Join(linttest.Dir(t), name)), "\n"))
	}
	for analyzer, fault := range faults {
		for _, way := range ways {
			write(t, filepath.Join(module, "cases", analyzer+way.name, "p.go"), fmt.Sprintf(handler, fmt.Sprintf(way.statement, fault)))
		}
	}
	loaded := linttest.Load(t, module, "./...")
	for analyzer := range faults {
		for i, way := range ways {
			var reporting []string
			for _, finding := range loaded.Link(t, filepath.Join(module, "cases", analyzer+way.name), analyzers.Settings{Enable: []string{"errleak", "errdetails"}}).Findings() {
				reporting = append(reporting, finding.Analyzer())
			}
			if proven := i == 0; proven && !slices.Contains(reporting, analyzer) || !proven && len(reporting) > 0 {
				t.Errorf("%s's fault, %s, is reported by %q", analyzer, way.name, reporting)
			}
		}
	}
}

// TestNoPolicyReadsDoubt is the other half: no rule tests for doubt by itself.
func TestNoPolicyReadsDoubt(t *testing.T) {
	t.Parallel()
	fset, files := token.NewFileSet(), 0
	for _, root := range []string{"../../analyzers", "../cause"} {
		must(t, filepath.WalkDir(root, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(fset, name, nil, parser.SkipObjectResolution)
			must(t, err)
			files++
			for node := range ast.Preorder(file) {
				if selector, ok := node.(*ast.SelectorExpr); ok && (selector.Sel.Name == "Doubt" || selector.Sel.Name == "Sure") {
					t.Errorf("%s: ask Analysis.Gate instead", fset.Position(selector.Pos()))
				}
			}
			return nil
		}))
	}
	if files < len(analyzers.Definitions()) {
		t.Errorf("only %d files were read", files)
	}
}

func write(t *testing.T, name, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(name), 0o750))
	must(t, os.WriteFile(name, []byte(text), 0o600))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
