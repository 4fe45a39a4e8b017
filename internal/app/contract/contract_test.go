package contract_test

import (
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/contract"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
)

func method(name, pkg string, codes ...string) contract.Method {
	m := contract.Method{Method: name, Package: pkg}
	for _, code := range codes {
		m.Codes = append(m.Codes, contract.Code{Code: code})
	}
	return m
}

func TestSince(t *testing.T) {
	saved := contract.Snapshot{Methods: []contract.Method{
		method("/Changed", "here", "ABORTED", "INTERNAL"), method("/Gone", "here", "INTERNAL"), method("/Moved", "elsewhere", "INTERNAL"),
		method("/Shared", "here", "INTERNAL"), method("/Shared", "elsewhere", "ABORTED"), method("/Unseen", "elsewhere", "INTERNAL"),
	}}
	now := contract.Snapshot{Methods: []contract.Method{
		method("/Changed", "here", "INTERNAL", "NOT_FOUND"), method("/Moved", "here", "INTERNAL"),
		method("/New", "here", "INTERNAL"), method("/Shared", "here", "INTERNAL"),
	}}
	now.Changes = now.Since(saved, func(pkg string) bool { return pkg == "here" })
	var got strings.Builder
	const want = "/Changed: gained NOT_FOUND\n/Changed: lost ABORTED\n/Gone: removed\n/Gone: lost INTERNAL\n/New: added\n"
	if err := now.WriteChanges(&got, "text"); err != nil || got.String() != want {
		t.Errorf("got %v and\n%swant\n%s", err, &got, want)
	}
}

func TestMarkdownEscapesSourceText(t *testing.T) {
	m := method("/S/M", "p", "INTERNAL")
	m.Codes[0].From = []output.Step{{File: "a_b.go", Line: 3, Note: "x|y\n<b> [a](b) `c` *d* _e_"}}
	var got strings.Builder
	const want = "| a_b.go:3 x\\|y\\\\n&lt;b&gt; \\[a\\](b) \\`c\\` \\*d\\* \\_e\\_ |\n"
	if err := (contract.Snapshot{Methods: []contract.Method{m}}).Write(&got, "markdown"); err != nil || !strings.Contains(got.String(), want) {
		t.Errorf("got %v and\n%swant the cell\n%s", err, &got, want)
	}
}

func TestParse(t *testing.T) {
	snapshot, err := contract.Parse([]byte(`{"version": 1, "methods": [{"method": "/M", "codes": [{"code": "NotFound"}, {"code": "CODE(404)"}]}]}`))
	if err != nil || snapshot.Methods[0].Codes[0].Code != "NOT_FOUND" {
		t.Errorf("got %+v, %v; want NOT_FOUND first", snapshot, err)
	}
	for _, text := range []string{
		`{"version": 1}`, `{"version": 2, "methods": []}`, `{"version": 1, "methods": [{}]}`,
		`{"version": 1, "methods": [{"method": "/M", "codes": [{"code": "LOST"}]}]}`,
	} {
		if _, err := contract.Parse([]byte(text)); err == nil {
			t.Errorf("Parse(%s) succeeded", text)
		}
	}
}
