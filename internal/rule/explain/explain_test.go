package explain_test

import (
	"flag"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/explain"
)

var update = flag.Bool("update", false, "rewrite docs/rules")

func explained(t *testing.T, topic string, want ...string) string {
	t.Helper()
	var text strings.Builder
	if err := explain.Write(&text, analyzers.Definitions(), topic); err != nil {
		t.Fatal(err)
	}
	for _, part := range want {
		if !strings.Contains(text.String(), part) {
			t.Errorf("explain %s lacks %q:\n%s", topic, part, &text)
		}
	}
	return text.String()
}

func TestRules(t *testing.T) {
	for _, definition := range analyzers.Definitions() {
		for _, rule := range definition.Rules {
			if rule.What == "" || rule.Why == "" || rule.Bad == "" || rule.Good == "" || rule.Limits == "" {
				t.Errorf("%s lacks a part of its text", rule.ID)
			}
			explained(t, "", "  "+rule.ID+" ")
			explained(t, definition.Name, explained(t, rule.ID, "\nWhat\n", "\nWhy\n", "\nBad\n", "\nGood\n", "\nLimits\n", "\nSettings\n"))
		}
	}
	explained(t, "errleak/stack", "opt-in", "-enable=errleak`")
	explained(t, "errdetails/error-info", "-enable=errdetails/error-info")
}

func TestCodes(t *testing.T) {
	for _, code := range catalog.All() {
		text := explained(t, code.String(), "\nMeaning\n", "\nHTTP status\n  "+strconv.Itoa(code.HTTP()), "\nRetry\n", "\nChoosing\n")
		for _, spelling := range []string{code.Wire(), strconv.Itoa(int(code))} {
			if explained(t, spelling) != text {
				t.Errorf("%s and %s are explained differently", spelling, code)
			}
		}
	}
	explained(t, "Unavailable", "Yes, with backoff")
}

func TestUnknownTopic(t *testing.T) {
	for topic, want := range map[string]string{
		"NotFund": `"NotFound"`, "retriable": `"retryable"`, "okerror/okcode": `"okerror/ok-code"`, "plain-error": `"unknownuse/plain-error"`,
		"404": `"NotFound"`, "17": "0 to 16",
	} {
		var text strings.Builder
		if err := explain.Write(&text, analyzers.Definitions(), topic); err == nil || !strings.Contains(err.Error(), want) || text.Len() > 0 {
			t.Errorf("explain %s: got %v and %q, want only an error with %s", topic, err, &text, want)
		}
	}
}

func TestPages(t *testing.T) {
	dir, pages := filepath.Join("..", "..", "..", "docs", "rules"), explain.Pages(analyzers.Definitions())
	for name, want := range pages {
		path := filepath.Join(dir, name)
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if got, _ := os.ReadFile(path); strings.ReplaceAll(string(got), "\r\n", "\n") != want {
			t.Errorf("docs/rules/%s is stale; run go generate ./internal/rule/explain", name)
		}
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if pages[entry.Name()] == "" {
			t.Errorf("docs/rules/%s is about no analyzer; delete it", entry.Name())
		}
	}
}
