package explain_test

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
)

// setting is a module of fixtures, and the declarations that examples take for granted in it.
type setting struct{ module, stubs, declarations string }

var (
	shop = setting{".", "example.com/fixtures/src/shopv1", `
type server struct {
	pb.UnimplementedShopServer
	db       *sql.DB
	limiter  *rate.Limiter
	stopping atomic.Bool
}

var (
	orders  map[string]*pb.Order
	client  pb.ShopClient
	isAdmin func(context.Context) bool
	caller  func(context.Context) string
)`}
	oldDepot = setting{"oldgrpc", "example.com/oldgrpc/src/depotv1", `
type server struct{ pb.UnimplementedParcelDepotServer }

var parcels map[string]*pb.Parcel`}

	importable = []string{
		"context", "database/sql", "errors", "fmt", "io", "io/fs", "log", "net/http", "os", "runtime/debug", "strconv", "strings", "sync/atomic", "testing", "time",
		"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery", "github.com/stretchr/testify/require", "golang.org/x/time/rate",
		"github.com/google/uuid", "github.com/jackc/pgx/v5/pgconn",
		"google.golang.org/genproto/googleapis/rpc/errdetails", "google.golang.org/grpc", "google.golang.org/grpc/codes",
		"google.golang.org/grpc/metadata", "google.golang.org/grpc/status", "google.golang.org/protobuf/types/known/durationpb",
	}
)

// TestExamples lints each example as a package of its own, with its rule and every default rule on.
func TestExamples(t *testing.T) {
	t.Parallel()
	var together []example
	for _, definition := range analyzers.Definitions() {
		for _, rule := range definition.Rules {
			bad, good := example{rule.ID, "bad", rule.Bad}, example{rule.ID, "good", rule.Good}
			switch rule.ID {
			case "lostcode/old-grpc":
				oldDepot.check(t, bad, good)
			case "clientcheck/impossible-code": // it would count the other examples' handlers as the service's too
				shop.check(t, bad, good)
			case "policy/missing-code", "unknownuse/in-process": // its server would count for the other examples' handlers too
				shop.check(t, bad, good)
			default:
				together = append(together, bad, good)
			}
		}
	}
	shop.check(t, together...)
}

type example struct{ rule, kind, source string }

// check lints examples in one load.
func (s setting) check(t *testing.T, examples ...example) {
	t.Helper()
	root := s.newModule(t)
	for _, e := range examples {
		s.add(t, root, e)
	}
	reported := lintAll(t, root)
	for _, e := range examples {
		got := reported[e.rule+"/"+e.kind]
		if e.kind == "good" && got != nil {
			t.Errorf("the good example of %s is reported: %q", e.rule, got)
		}
		if e.kind == "bad" && !slices.ContainsFunc(got, func(line string) bool { return strings.HasPrefix(line, e.rule+": ") }) {
			t.Errorf("%s does not report its bad example; got %q", e.rule, got)
		}
	}
}

// newModule copies what the examples need of the fixtures' module.
func (s setting) newModule(t *testing.T) string {
	t.Helper()
	from, stubs := filepath.Join(linttest.Dir(t), s.module), filepath.Join("src", path.Base(s.stubs))
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	if err := os.CopyFS(filepath.Join(root, stubs), os.DirFS(filepath.Join(from, stubs))); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"go.mod", "go.sum"} {
		content, err := os.ReadFile(filepath.Join(from, name))
		if err != nil {
			t.Fatal(err)
		}
		write(t, filepath.Join(root, name), string(content))
	}
	return root
}

func (s setting) add(t *testing.T, root string, e example) {
	t.Helper()
	dir, name := filepath.Join(root, e.rule, e.kind), "example.go"
	if strings.Contains(e.source, "*testing.T") {
		name = "example_test.go"
	}
	config := fmt.Sprintf("version: 1\nenable: [%s]\n", e.rule)
	if e.rule == "wrongcode/hiding" {
		config += "hiding: not-found\n"
	}
	if strings.HasPrefix(e.rule, "policy/") {
		config += "policy: [{methods: /*/Get*, allow: [InvalidArgument, NotFound, Internal], require: [NotFound]}]\n"
	}
	write(t, filepath.Join(dir, ".grpcstatuslint.yaml"), config)
	write(t, filepath.Join(dir, name), s.file(e.source))
	write(t, filepath.Join(dir, "given.go"), s.file(s.declarations))
}

// file adds the package clause, and the imports that the declarations use.
func (s setting) file(declarations string) string {
	var text strings.Builder
	text.WriteString("package example\n\n")
	add := func(name, importPath string) {
		if regexp.MustCompile(`\b` + name + `\.[A-Z]`).MatchString(declarations) {
			fmt.Fprintf(&text, "import %s %q\n", name, importPath)
		}
	}
	add("pb", s.stubs)
	for _, importPath := range importable {
		add(path.Base(importPath), importPath)
	}
	return text.String() + declarations + "\n"
}

func write(t *testing.T, name, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// lintAll returns the findings of a module by folder.
func lintAll(t *testing.T, root string) map[string][]string {
	t.Helper()
	analysis := lint.Analyse(t.Context(), lint.Options{
		Definitions: analyzers.Definitions(), Dir: root, Args: []string{"./..."}, Tests: true, Link: true, NoCache: true,
	})
	reported := map[string][]string{}
	for _, finding := range analysis.Findings() {
		dir := filepath.ToSlash(strings.TrimPrefix(filepath.Dir(finding.At.Start.File), root+string(filepath.Separator)))
		reported[dir] = append(reported[dir], finding.Rule+": "+finding.Message)
	}
	if analysis.Problems != nil {
		t.Fatalf("the examples do not load:\n%s", strings.Join(analysis.Problems, "\n"))
	}
	return reported
}
