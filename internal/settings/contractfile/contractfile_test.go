package contractfile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/contractfile"
)

func TestParseReadsAnySpelling(t *testing.T) {
	file, err := contractfile.Parse([]byte(`{"version": 1, "methods": [{"method": "/M", "codes": [{"code": "NotFound"}, {"code": "CODE(404)"}]}]}`))
	if err != nil || file.Methods[0].Codes[0].Code != "NOT_FOUND" || file.Methods[0].Codes[1].Code != "CODE(404)" {
		t.Errorf("got %+v, %v; want NOT_FOUND and CODE(404)", file, err)
	}
}

func TestParseNamesTheFault(t *testing.T) {
	methods := func(list string) string { return `{"version": 2, "methods": [` + list + `]}` }
	for text, want := range map[string]string{
		" \n":                              "it is empty",
		"{\n<<<<<<< HEAD\n":                "line 2",
		`{"methods": []}`:                  `no "version"`,
		`{"version": 1}`:                   `no "methods"`,
		`{"version": 3, "methods": "new"}`: "newer",
		methods(`{}`):                      "method 1 has no name",
		methods(`{"method": "Pay"}`):       "/package.Service/Method",
		methods(`{"method": "/S/M"}`):      `/S/M has no "codes"`,
		methods(`{"method": "/S/M", "codes": [], "complete": true}`):                  "marked complete",
		methods(`{"method": "/S/M", "codes": []}, {"method": "/S/M", "codes": []}`):   "lists /S/M twice",
		methods(`{"method": "/S/M", "codes": [{"code": "LOST"}]}`):                    `"LOST", which is no code`,
		methods(`{"method": "/S/M", "codes": [{"code": "5"}, {"code": "NotFound"}]}`): "lists NOT_FOUND twice",
	} {
		if _, err := contractfile.Parse([]byte(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestWriteReplacesOnlyAContractFile(t *testing.T) {
	file := contractfile.File{Version: contractfile.Version, Methods: []contractfile.Method{
		{Method: "/S/M", Followed: true, Codes: []contractfile.Code{{Code: "ABORTED", Ways: 1, When: []string{"a < b"}}}},
	}}
	for before, replaced := range map[string]bool{
		"": true, `{"version": 1, "methods": []}`: true, `{"version": 2, "methods": []}`: true,
		`{"version": 3, "methods": []}`: false, `{"version": 1, "findings": []}`: false, `{"version": 2, "meth`: false, "package main\n": false,
	} {
		name := filepath.Join(t.TempDir(), "errors.json")
		if err := os.WriteFile(name, []byte(before), 0o666); err != nil {
			t.Fatal(err)
		}
		err := file.Write(name)
		after, _ := os.ReadFile(name)
		if read, _ := contractfile.Parse(after); replaced && (err != nil || !reflect.DeepEqual(read, file)) {
			t.Errorf("over %q: got %v and %s", before, err, after)
		}
		if !replaced && (err == nil || string(after) != before) {
			t.Errorf("over %q: got %v and %s, want an error and no change", before, err, after)
		}
	}
}
