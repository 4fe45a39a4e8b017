package suggest_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

func TestNearest(t *testing.T) {
	known := []string{"okerror", "okerror/nil-error", "retryable", "retryable/unsafe-code", "NotFound", "retry-codes", "-lostcode", "-C", "-fix"}
	for name, want := range map[string]string{
		"okeror":                "okerror",
		"retriable":             "retryable",
		"retry":                 "retryable",
		"unsafe-cdoe":           "retryable/unsafe-code",
		"retryable/unsafe_code": "retryable/unsafe-code",
		"banned-codes":          "",
		"-method":               "",
		"-v":                    "",
		"-fxi":                  "-fix",
		"retryable/other":       "",
		"":                      "",
		"NOTFUOND":              "NotFound",
	} {
		if got := suggest.Nearest(name, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
	if got := suggest.Nearest("x", nil); got != "" {
		t.Errorf("Nearest among none = %q", got)
	}
}

func TestDistance(t *testing.T) {
	for _, test := range []struct {
		a, b string
		want int
	}{{"", "abc", 3}, {"abc", "ABC", 0}, {"abc", "acb", 1}, {"kitten", "sitting", 3}, {"é", "e", 1}} {
		if got := suggest.Distance(test.a, test.b); got != test.want {
			t.Errorf("Distance(%q, %q) = %d, want %d", test.a, test.b, got, test.want)
		}
	}
}
