package baseline_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/baseline"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// found is a finding in the service of testdata/released.txtar, by the comments that mark its lines.
type found struct {
	at, rule, origin string
	trace            []string
}

const plain = "unknownuse/plain-error"

// These are the findings of the first release.
var (
	get    = found{"get fails", plain, "store.Cents", []string{"get reads", "get fails"}}
	pay    = found{"pay fails", plain, "server.settle", []string{"paid", "pay fails"}}
	cancel = found{"cancel fails", plain, "os.Remove", nil}
	noID   = found{"no id", "internaluse/request-check", "Internal id is required", nil}
)

type service struct {
	dir   string
	lines []string
}

// edited writes the service out, with each old text replaced by the new one after it.
func edited(t *testing.T, edits ...string) service {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/released.txtar")
	if err != nil {
		t.Fatal(err)
	}
	s := service{dir: t.TempDir()}
	for i, file := range archive.Files {
		if filepath.Ext(file.Name) == ".go" {
			archive.Files[i].Data = []byte(strings.NewReplacer(edits...).Replace(string(file.Data)))
		}
		if file.Name == "server/server.go" {
			s.lines = strings.Split(string(archive.Files[i].Data), "\n")
		}
	}
	files, err := txtar.FS(archive)
	if err == nil {
		err = os.CopyFS(s.dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

var funcLine = regexp.MustCompile(`^func (?:\(s \*(\w+)\) )?(\w+)`)

func (s service) findings(t *testing.T, all ...found) []report.Finding {
	t.Helper()
	place := func(mark string) source.Pos {
		i := slices.IndexFunc(s.lines, func(line string) bool { return strings.HasSuffix(line, "// "+mark) })
		if i < 0 {
			t.Fatalf("no line is marked %q", mark)
		}
		return source.Pos{File: filepath.Join(s.dir, "server", "server.go"), Line: i + 1, Column: 1}
	}
	var findings []report.Finding
	for _, f := range all {
		finding := report.Finding{Rule: f.rule, Origin: f.origin, Message: f.at, Package: "example.com/shop/server"}
		finding.At = source.Span{Start: place(f.at), End: place(f.at)}
		if f.at == "no id" {
			finding.At.End.Line += 2
		}
		for _, line := range s.lines[:finding.At.Start.Line] {
			if name := funcLine.FindStringSubmatch(line); name != nil {
				finding.Function = strings.TrimPrefix(name[1]+"."+name[2], ".")
			}
		}
		for _, mark := range f.trace {
			finding.Trace = append(finding.Trace, report.Step{At: place(mark)})
		}
		findings = append(findings, finding)
	}
	return findings
}

func TestEditsAndUpgrades(t *testing.T) {
	const (
		other   = "other/rule"
		reads   = "	cents, err := store.Cents("
		another = "	if err := os.Chdir(req.GetId()); err != nil {\n return nil, err // new\n}\n"
	)
	reworded := []found{{"get fails", other, "a", nil}, {"pay fails", other, "b", nil}, {"cancel fails", other, "", nil}, {"no id", other, "d", nil}}
	tests := []struct {
		name  string
		edits []string
		now   []found
		fresh []string
		stale int
	}{
		{name: "nothing changes", now: []found{get, pay, cancel, noID}},
		{name: "every rule and origin changes", now: reworded},
		{name: "findings move within their functions", now: []found{{"get reads", other, "a", nil}, pay, cancel, {"its code", other, "d", nil}}},
		{name: "a finding moves into the helper", now: []found{get, {"paid", other, "b", []string{"paid", "pay fails"}}, cancel, noID}},
		{name: "a helper's finding moves to each handler", now: []found{
			get, pay, cancel, {"get refuses", other, "d", []string{"no id", "get checks"}}, {"pay refuses", other, "d", []string{"no id", "pay checks"}},
		}},
		{
			name: "helpers are renamed", edits: []string{"checkID", "validate", "settle", "charge", "store.Cents", "store.Price", "func Cents", "func Price"},
			now: []found{{"get fails", plain, "store.Price", nil}, {"pay fails", plain, "server.charge", nil}, cancel, noID},
		},
		{name: "helpers and the server are renamed after an upgrade", edits: []string{"checkID", "validate", "settle", "charge", "*Server", "*API"}, now: reworded},
		{
			name: "a helper is renamed whose finding has moved", edits: []string{"checkID", "validate"},
			now: []found{get, pay, cancel, {"get refuses", other, "d", []string{"no id", "get checks"}}},
		},
		{
			name: "a fault is added with the same return", edits: []string{reads, another + reads},
			now: []found{{"new", plain, "os.Chdir", nil}, get, pay, cancel, noID}, fresh: []string{"new"},
		},
		{
			name: "a fault is added after an upgrade", edits: []string{reads, another + reads},
			now: append([]found{{"new", other, "a", nil}}, reworded...), fresh: []string{"new"},
		},
		{
			name: "a fault is added, and the old one mended in an interceptor", edits: []string{reads, another + reads},
			now: []found{{"new", plain, "os.Chdir", nil}, pay, cancel, noID}, fresh: []string{"new"}, stale: 1,
		},
		{
			name: "another call takes the faulty one's place", edits: []string{"os.Remove", "os.Chdir"},
			now: []found{get, pay, {"cancel fails", plain, "os.Chdir", nil}, noID}, fresh: []string{"cancel fails"}, stale: 1,
		},
		{
			name:  "a fault is mended with a wrong code",
			edits: []string{"	if err != nil {\n", "	if errors.Is(err, store.ErrNotFound) {\n return nil, status.Error(codes.Aborted, \"\") // new\n}\n if err != nil {\n"},
			now:   []found{{"new", "wrongcode/not-found", "Aborted", []string{"get reads", "new"}}, pay, cancel, noID}, fresh: []string{"new"}, stale: 1,
		},
		{
			name: "a handler loses the code of a listed helper", edits: []string{"err // get refuses", "errors.New(err.Error()) // new"},
			now: []found{get, pay, cancel, noID, {"new", "lostcode/flattened", "server.checkID", []string{"no id", "get checks"}}}, fresh: []string{"new"},
		},
		{
			name: "a mended fault is repeated in a new function", edits: []string{"func settle", "func drop(id string) (*int, error) {\nerr := os.Remove(id)\nreturn nil, err // new\n}\n\nfunc settle"},
			now: []found{get, pay, noID, {"new", plain, "os.Remove", nil}}, fresh: []string{"new"}, stale: 1,
		},
	}
	before := edited(t)
	released, err := baseline.Read(filepath.Join(before.dir, "released.json"))
	if err != nil {
		t.Fatal(err)
	}
	current, err := baseline.Parse(baseline.Of(before.findings(t, get, pay, cancel, noID)).Format())
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range tests {
		for format, accepted := range map[string]baseline.Baseline{"released": released, "current": current} {
			t.Run(test.name+"/"+format, func(t *testing.T) {
				fresh, stale := accepted.Subtract(edited(t, test.edits...).findings(t, test.now...), nil)
				if got := marks(fresh); !slices.Equal(got, test.fresh) || len(stale) != test.stale {
					t.Errorf("fresh %q, stale %v; want %q and %d stale", got, stale, test.fresh, test.stale)
				}
			})
		}
	}
}

func marks(findings []report.Finding) (marks []string) {
	for _, finding := range findings {
		marks = append(marks, finding.Message)
	}
	return marks
}

// Without the entry's path, this could be a finding that an upgrade has moved.
func TestNewFaultOnListedPath(t *testing.T) {
	accepted := baseline.Of(edited(t).findings(t, pay))
	after := edited(t, `errors.New("the order is already paid")`, `status.Error(codes.Internal, "the order is already paid")`)
	if fresh, _ := accepted.Subtract(after.findings(t, found{"paid", "wrongcode/state", "Internal", pay.trace}), nil); len(fresh) != 1 {
		t.Errorf("fresh %v; want the helper's new code", fresh)
	}
}

func TestEarlier(t *testing.T) {
	s := edited(t)
	saying := func(rule, message string) []report.Finding {
		findings := s.findings(t, found{get.at, rule, get.origin, nil})
		findings[0].Message = message
		return findings
	}
	earlier := baseline.Earlier(saying(plain, "Get sends Unknown"))
	for _, test := range []struct {
		rule, message string
		fresh         int
	}{{plain, "Fetch sends Unknown", 0}, {plain, "Get sends Unknown for NotFound", 1}, {"other/rule", "Get sends Unknown", 1}} {
		if fresh, _ := earlier.Subtract(saying(test.rule, test.message), nil); len(fresh) != test.fresh {
			t.Errorf("%s, %q: %d fresh, want %d", test.rule, test.message, len(fresh), test.fresh)
		}
	}
}

// Each message names the handler, which a callee often shares its name with.
func TestHandlerNamedLikeItsCallee(t *testing.T) {
	s := edited(t, "store.Cents", "store.GetOrder")
	before := s.findings(t, found{"get refuses", plain, "server.checkID", nil}, found{"get fails", plain, "orders.GetOrder", nil})
	accepted := baseline.Of(before)
	for key, entry := range accepted {
		entry.Path = nil // as the first release wrote it
		accepted[key] = entry
	}
	for i := range before {
		before[i].Origin, before[i].Message = "reworded", "GetOrder fails"
	}
	if fresh, _ := accepted.Subtract(before, nil); len(fresh) > 0 {
		t.Errorf("line %d is back", fresh[0].At.Start.Line)
	}
}
