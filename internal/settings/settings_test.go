package settings_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

func load(t *testing.T, dir, text string, overlay settings.Settings) (*settings.Effective, error) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, settings.FileName), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return settings.NewSource(overlay, "usual", "usual/rule", "usual/extra", "optional", "optional/rule").For(dir)
}

func TestEnabled(t *testing.T) {
	type flags = settings.Settings
	for _, test := range []struct {
		file  string
		flags flags
		want  string
	}{
		{"", flags{}, "usual/rule"},
		{"enable: all", flags{}, "usual/rule optional/rule"},
		{"enable: [usual/extra]", flags{Enable: []string{"all"}}, "usual/rule usual/extra optional/rule"},
		{"{enable: [usual/extra], disable: [usual]}", flags{}, "usual/extra"},
		{"disable: [usual/rule]", flags{Enable: []string{"usual"}}, "usual/rule"},
		{"enable: [optional]", flags{Disable: []string{"all"}}, ""},
		{"", flags{Only: []string{"optional"}}, "optional/rule"},
		{"disable: [usual/rule]", flags{Only: []string{"usual"}}, ""},
	} {
		with, err := load(t, t.TempDir(), test.file, test.flags)
		if err != nil {
			t.Fatal(err)
		}
		var on []string
		for _, rule := range []string{"usual/rule", "usual/extra", "optional/rule"} {
			if with.Enabled(rule, rule == "optional/rule", rule == "usual/extra") {
				on = append(on, rule)
			}
		}
		if got := strings.Join(on, " "); got != test.want {
			t.Errorf("%q under %+v turns on %q, want %q", test.file, test.flags, got, test.want)
		}
	}
}

func TestExcludes(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "[odd] name")
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	with, err := load(t, dir, `exclude: [api/v1, old/, "*_gen.go", ./tools/..., 'win\path']`, settings.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]bool{
		"api/v1/a.go": true, "api/v10/a.go": false, "x/api/v1/a.go": false, "x/old/y/a.go": true, "older/a.go": false,
		"x/a_gen.go": true, "tools/a.go": true, "x/tools/a.go": false, "win/path/a.go": true,
	} {
		if got := with.Excludes(filepath.Join(dir, file)); got != want {
			t.Errorf("Excludes(%s) = %t", file, got)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		"{later: 1, version: 2}":          "newer",
		"enable: [usul]":                  `did you mean "usual"`,
		"retry-codes: [ABORTD]":           `did you mean "ABORTED"`,
		"severity: {usual: fatal}":        "not one of error, warning",
		"severity: [usual]":               "key: value",
		"server-fault: NotFound":          `server-fault: "NotFound" is not one of Internal, Unknown`,
		"hiding: notfound":                `did you mean "not-found"`,
		"translators: [{nane: a.B}]":      `did you mean "name"`,
		"translators: [{name: Errors}]":   "import/path.Name",
		"exclude: ['[']":                  "not a valid path",
		"enable: [usual]\nenable: []":     "already defined",
		"version: 1\n---\nversion: 1":     "second YAML document",
		strings.Repeat("[", 20_000):       "depth",
		strings.Repeat("# note\n", 1<<18): "limit of 1 MiB",
	} {
		if _, err := load(t, t.TempDir(), text, settings.Settings{}); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.40q: got %v, want one line with %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(settings.Template([]settings.Translator{{Name: "a/b.C", Handles: []string{"a.Err"}, Fallback: "Internal"}}))
	f.Add([]byte("enable: &a [x]\r\ndisable: *a\r\n---\r\n"))
	f.Add([]byte("severity: {? [a] : b}"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := settings.Parse(data); err != nil && strings.Contains(err.Error(), "\n") {
			t.Errorf("the error takes several lines: %v", err)
		}
	})
}
