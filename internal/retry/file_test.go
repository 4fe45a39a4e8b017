package retry_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

func effective(t *testing.T, set settings.Settings) *settings.Effective {
	t.Helper()
	with, err := settings.NewSource(set).For(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	return with
}

func TestJudge(t *testing.T) {
	with := effective(t, settings.Settings{})
	for _, code := range catalog.All() {
		for _, idempotent := range []bool{false, true} {
			want := report.Error
			if code == catalog.ResourceExhausted || idempotent && slices.Contains([]catalog.Code{catalog.Internal, catalog.Unknown, catalog.Aborted}, code) {
				want = report.Warning
			}
			verdict, wrong := retry.Judge(code, idempotent, with)
			if wrong != (code != catalog.Unavailable) || wrong && verdict.Severity != want {
				t.Errorf("%s, idempotent %t: got %+v, %t", code, idempotent, verdict, wrong)
			}
		}
	}
}

func TestJSONFile(t *testing.T) {
	const config = "{\"methodConfig\": [{\"name\": [{}], \"retryPolicy\": {\r\n" +
		"\"maxAttempts\": 2, \"initialBackoff\": \"1s\", \"maxBackoff\": \"1s\", \"backoffMultiplier\": 1, \"retryableStatusCodes\":\r\n" +
		`[8, "Internal", "Unavailable"]}}]}`
	for name, test := range map[string]struct {
		content string
		set     settings.Settings
		want    []string
	}{
		"a config": {config, settings.Settings{}, []string{
			"3:2 retryable/unsafe-code warning: Remove RESOURCE_EXHAUSTED from the retry list",
			"3:5 retryable/rejected error: Remove INTERNAL from the retry list",
			"3:17 retryable/rejected error: Write UNAVAILABLE",
		}},
		"settings": {config, settings.Settings{Disable: []string{retry.RuleUnsafeCode}, Severity: map[string]string{"retryable": "warning"}}, []string{
			"3:5 retryable/rejected warning: Write INTERNAL",
			"3:17 retryable/rejected warning: Write UNAVAILABLE",
		}},
		"one severity for all": {config, settings.Settings{Disable: []string{retry.RuleRejected}, Severity: map[string]string{settings.All: "error"}}, []string{
			"3:2 retryable/unsafe-code error: Remove RESOURCE_EXHAUSTED from the retry list",
		}},
		"a broken config":  {`{"methodConfig": [{"name": [{}]},]}`, settings.Settings{}, []string{"1:33 retryable/rejected error"}},
		"a cut-off config": {`{"methodConfig": [{"name": [{}]`, settings.Settings{}, []string{"1:31 retryable/rejected error"}},
		"other JSON":       {`{"name": "app", "retryPolicy": {"count": 3}}`, settings.Settings{}, nil},
		"no JSON":          {"\x00\xff", settings.Settings{}, nil},
		"empty":            {"", settings.Settings{}, nil},
	} {
		var got []string
		for _, f := range retry.JSONFile(filepath.Join(t.TempDir(), "a.json"), []byte(test.content), effective(t, test.set)) {
			line := fmt.Sprintf("%d:%d %s %s", f.At.Start.Line, f.At.Start.Column, f.Rule, f.Severity)
			if f.Fix != nil {
				line += ": " + f.Fix.Title
			}
			got = append(got, line)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", name, got, test.want)
		}
	}
}
