package openapi_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/contract"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/contract/openapi"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

func sends(method string, code catalog.Code, messages ...string) api.Contract {
	sent := api.Sent{Code: code}
	for _, message := range messages {
		sent.Conditions = append(sent.Conditions, api.Condition{Message: message})
	}
	return api.Contract{Method: method, Codes: []api.Sent{sent}}
}

func annotate(t *testing.T, text string, contracts []api.Contract, routes ...openapi.Route) openapi.Result {
	t.Helper()
	document, err := openapi.Parse([]byte(text))
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	result, err := document.AddErrors(contract.Join(contracts), func() []openapi.Route { return routes })
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// TestEdits checks each archive's "in" against its "out" and "notes", with either line ending, and then runs again.
func TestEdits(t *testing.T) {
	contracts := []api.Contract{
		sends("/shop.v1.Shop/Get", catalog.NotFound, "no order"),
		sends("/shop.v1.Shop/Pay", catalog.InvalidArgument, "no id", `a "bad" <sum>`),
		sends("/shop.v1.Shop/Pay", catalog.FailedPrecondition, "paid"),
	}
	names, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(names) == 0 {
		t.Fatal("no archives: ", err)
	}
	for _, name := range names {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, newline := range []string{"\n", "\r\n"} {
			in, want := strings.ReplaceAll(string(archive.Files[0].Data), "\n", newline), strings.ReplaceAll(string(archive.Files[1].Data), "\n", newline)
			got := annotate(t, in, contracts)
			if string(got.Text) != want {
				t.Errorf("%s with %q: got\n%s", name, newline, got.Text)
			}
			if notes := strings.Join(got.Notes, "\n"); notes != strings.TrimSpace(string(archive.Files[2].Data)) {
				t.Errorf("%s: got the notes\n%s", name, notes)
			}
			if again := annotate(t, string(got.Text), contracts); !slices.Equal(again.Text, got.Text) {
				t.Errorf("%s: a second run gives\n%s", name, again.Text)
			}
		}
	}
}

func TestMatching(t *testing.T) {
	var contracts []api.Contract
	for _, method := range []string{"/shop.v1.Shop/Get", "/shop.v2.Shop/Get", "/shop.v1.Shop/Pay", "/shop.v1.Shop/Pay2", "/shop.v1.Admin/Pay", "/shop.v1.Shop/List"} {
		contracts = append(contracts, sends(method, catalog.NotFound, "in "+method))
	}
	routes := []openapi.Route{{Verb: "GET", Pattern: "/r/{name=orders/*}:all", Method: "/shop.v1.Shop/List"}}
	for _, test := range []struct{ path, operation, want string }{
		{"/a", "operationId: Shop_Pay", "in /shop.v1.Shop/Pay\n"},
		{"/a", "operationId: Shop_Pay2", "in /shop.v1.Shop/Pay2\n"},
		{"/a", "operationId: Shop_List2", "in /shop.v1.Shop/List\n"},
		{"/a", "operationId: Shop_List_1", "in /shop.v1.Shop/List\n"},
		{"/a", "operationId: list", "in /shop.v1.Shop/List\n"},
		{"/a", "operationId: Pay, tags: [Admin]", "in /shop.v1.Admin/Pay\n"},
		{"/v2/a", "operationId: Shop_Get", "in /shop.v2.Shop/Get\n"},
		{"/a", "operationId: Shop_Get, tags: [shop.v2.Shop]", "in /shop.v2.Shop/Get\n"},
		{"/a", "operationId: shop.v2.Shop.Get", "in /shop.v2.Shop/Get\n"},
		{"/shop.v2.Shop/Get", "", "in /shop.v2.Shop/Get\n"},
		{"/r/{name}:all", "operationId: orders.list", "in /shop.v1.Shop/List\n"},
		{"/r/orders/{order}:all", "", "in /shop.v1.Shop/List\n"},
		{"/a", "operationId: Shop_Get", "GET /a matches both /shop.v1.Shop/Get and /shop.v2.Shop/Get"},
		{"/a", "operationId: Admin_Pay2", "GET /a (Admin_Pay2) matches no RPC"},
		{"/a", "operationId: Shop_ListAll", "GET /a (Shop_ListAll) matches no RPC"},
		{"/a", "", "it has no operationId"},
	} {
		text := fmt.Sprintf("swagger: '2.0'\npaths:\n  %q:\n    get: {%s}\n  /first:\n    get: {operationId: Shop_List, responses: {404: {}}}\n", test.path, test.operation)
		result := annotate(t, text, contracts, routes...)
		got := strings.ReplaceAll(string(result.Text), "'", "\n") + strings.Join(result.Notes, "\n")
		if !strings.Contains(got, test.want) {
			t.Errorf("%s %s: want %q in\n%s", test.path, test.operation, test.want, got)
		}
	}
}

func TestAnIncompleteContractRulesNothingOut(t *testing.T) {
	open := sends("/s.Shop/Get", catalog.Aborted, "a")
	open.PassesOn = []string{"/t.T/Get"}
	result := annotate(t, `{"swagger":"2.0","paths":{"/a":{"get":{"operationId":"Shop_Get","responses":{"404":{}}}}}}`, []api.Contract{open})
	if want := `"404":{},"409":{"description":`; result.Notes != nil || !strings.Contains(string(result.Text), want) {
		t.Errorf("got %q and %s, want no notes and %s", result.Notes, result.Text, want)
	}
}

func TestRoutes(t *testing.T) {
	dir := t.TempDir()
	const source = `package p
func Register() {
	mux.Handle(http.MethodPost, pattern, func() {
		ctx, err := runtime.AnnotateContext(ctx, mux, req, "/s.S/Pay", runtime.WithHTTPPathPattern("/v1/{id}:pay"))
	})
	mux.Handle("GET", pattern, func() {
		ctx, err := runtime.AnnotateIncomingContext(ctx, mux, req, "/s.S/Get", runtime.WithHTTPPathPattern("/v1/{id}"))
	})
}`
	if err := os.WriteFile(filepath.Join(dir, "s.pb.gw.go"), []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(openapi.Routes(dir)), "[{POST /v1/{id}:pay /s.S/Pay} {GET /v1/{id} /s.S/Get}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestParseNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		"\n":                                    "it is empty",
		"# nothing":                             "nothing but comments",
		"{\n\"swagger\": \"2.0\",\n}":           "line 3",
		"openapi: 3.0.0\n\tpaths: {}":           "line 2",
		"openapi: 3.0.0\n---\nopenapi: 3.0.0":   "a second YAML document",
		"[]":                                    `neither "swagger" nor "openapi"`,
		`{"version": 2, "methods": []}`:         `neither "swagger" nor "openapi"`,
		"openapi: 4.0.0":                        "its version is 4.0.0",
		"swagger: '1.2'":                        "its version is 1.2",
		"swagger: '2.0'\npaths: []":             "not a mapping",
		"swagger: '2.0'\npaths: {/a: 1, /a: 2}": `"paths > /a" twice`,
		strings.Repeat(`{"a":`, 10_001):         "depth",
	} {
		if _, err := openapi.Parse([]byte(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.50q: got %v, want %s", text, err, want)
		}
	}
}

// FuzzAddErrors checks that whatever is read is written as a document that a second run leaves alone.
func FuzzAddErrors(f *testing.F) {
	names, _ := filepath.Glob("testdata/*.txtar") // TestEdits fails without them
	for _, name := range names {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(archive.Files[0].Data)
	}
	contracts := []api.Contract{sends("/shop.v1.Shop/Get", catalog.NotFound, "a"), sends("/shop.v1.Shop/Pay", catalog.Aborted, "a", "b")}
	f.Fuzz(func(t *testing.T, text []byte) {
		document, err := openapi.Parse(text)
		if err != nil {
			return
		}
		first, err := document.AddErrors(contract.Join(contracts), func() []openapi.Route { return nil })
		if err != nil {
			return
		}
		if second := annotate(t, string(first.Text), contracts); !slices.Equal(first.Text, second.Text) {
			t.Errorf("the first run gives\n%s\nand the second\n%s", first.Text, second.Text)
		}
	})
}
