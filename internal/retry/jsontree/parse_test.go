package jsontree_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

func FuzzParseAgreesWithEncodingJSON(f *testing.F) {
	for _, seed := range []string{
		``, `null`, ` {"a": [1, -2.5e+3, true, "x\n\u00e9"], "b": {}} `, `[1,]`, `[,1]`, `{"a":1,}`, `{"a" 1}`, `{a:1}`, `[01]`, `[1 2]`, `"\x"`, `"a`, `"\`,
		"\"\t\"", "\"\xff\"", "\ufeff{}", `{} x`, `[// no` + "\n]", `tru`,
		strings.Repeat("[", jsontree.MaxDepth) + strings.Repeat("]", jsontree.MaxDepth),
		strings.Repeat("[", jsontree.MaxDepth+1) + strings.Repeat("]", jsontree.MaxDepth+1),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		root, err := jsontree.Parse(text)
		if !strings.Contains(text, jsontree.Hole) && (err == nil) != json.Valid([]byte(text)) {
			t.Fatalf("Parse(%.80q) gives %+v, and encoding/json disagrees", text, err)
		}
		if err != nil {
			if err.Offset < 0 || err.Offset > len(text) {
				t.Fatalf("offset %d is outside %q", err.Offset, text)
			}
			return
		}
		for member := range root.Descendants() {
			if value := member.Value; text[value.Start:value.End] != value.Raw {
				t.Fatalf("%q is not at %d in %q", value.Raw, value.Start, text)
			}
		}
	})
}

func TestHoles(t *testing.T) {
	root, err := jsontree.Parse(strings.ReplaceAll(`{? "value": ?, "number": 1.?, "string": "a?", "list": [1?, "x" ?, ?], "known": [], ?}`, "?", jsontree.Hole))
	if err != nil {
		t.Fatalf("%+v", err)
	}
	for key, want := range map[string]jsontree.Kind{"value": jsontree.Unknown, "number": jsontree.Number, "STRING": jsontree.String, "list": jsontree.Array} {
		if got := root.Get(key); !got.Is(want) || !got.Partial {
			t.Errorf("%s is %+v, want %s with a hole", key, got, want)
		}
	}
	if !root.Partial || !root.Get("known").Known(jsontree.Array) || len(root.Get("list").Items) != 2 {
		t.Errorf("the known parts are misread: %+v", root)
	}
}
