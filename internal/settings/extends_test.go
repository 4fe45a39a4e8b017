package settings_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// tree writes files into a new folder, and returns it.
func tree(t *testing.T, files map[string]string) string {
	t.Helper()
	root := t.TempDir()
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

func settingsIn(t *testing.T, dir string, overlay settings.Settings) *settings.Effective {
	t.Helper()
	with, err := settings.NewSource(overlay).For(dir)
	if err != nil {
		t.Fatal(err)
	}
	return with
}

const shopSettings = "shop/" + settings.FileName

func TestExtends(t *testing.T) {
	root := tree(t, map[string]string{
		"top.yaml":          "{hiding: not-found, http-profile: rest, exclude: [shop/old, gen/v1]}",
		"platform/org.yaml": "{extends: ../top.yaml, disable: [a, b], exclude: [legacy/api], policy: [{methods: '*', ban: Unknown}]}",
		shopSettings:        `{extends: '..\platform\org.yaml', enable: [a], http-profile: gateway, policy: [{methods: /*/Get*, require: 5}]}`,
	})
	shop := filepath.Join(root, "shop")
	with := settingsIn(t, shop, settings.Settings{})
	if with.Hiding != "not-found" || with.HTTPProfile != "gateway" || !with.Enabled("a/r", false, false) || with.Enabled("b/r", false, false) {
		t.Errorf("the service's settings are not laid over the others: %+v", with)
	}
	if got, want := fmt.Sprint(with.Policy), "[{[*] [] [Unknown] [] true} {[/*/Get*] [] [] [NotFound] false}]"; got != want {
		t.Errorf("the policy is %s, want %s", got, want)
	}
	for file, want := range map[string]bool{"old/a.go": true, "legacy/api/a.go": true, "gen/v1/a.go": false} {
		if with.Excludes(filepath.Join(shop, file)) != want {
			t.Errorf("%s is excluded: %t", file, !want)
		}
	}
	want := []string{filepath.Join(root, "top.yaml"), filepath.Join(root, "platform", "org.yaml")}
	if got := settings.Inputs(filepath.Join(root, shopSettings)); !slices.Equal(got, want) {
		t.Errorf("the inputs are %q, want %q", got, want)
	}
}

func TestDriverExtendsFromTheModule(t *testing.T) {
	root := tree(t, map[string]string{"go.mod": "module m", "org.yaml": "disable: [a]", "api/" + settings.FileName: "disable: [b]"})
	with := settingsIn(t, filepath.Join(root, "api"), settings.Settings{Extends: "org.yaml"})
	if with.Enabled("a/r", false, false) || with.Enabled("b/r", false, false) {
		t.Error("a rule that one of the files disables is on")
	}
}

func TestContracts(t *testing.T) {
	files := map[string]string{
		shopSettings: "contracts: [../pay.json, ../old.json]",
		"pay.json": `{"version": 2, "methods": [
			{"method": "/p.P/Charge", "followed": true, "complete": true, "codes": [{"code": "INTERNAL"}, {"code": "NOT_FOUND"}, {"code": "CODE(40)"}]},
			{"method": "/p.P/Ping", "followed": true, "complete": true, "codes": []},
			{"method": "/p.P/Relay", "followed": true, "passesOn": ["/q.Q/Get"], "codes": []}]}`,
		"old.json": `{"version": 1, "methods": [
			{"method": "/o.O/Both", "complete": true, "codes": [{"code": "ABORTED"}]}, {"method": "/o.O/Both", "complete": true, "codes": [{"code": "UNKNOWN"}]},
			{"method": "/o.O/Half", "complete": false}, {"method": "/o.O/Half", "complete": true, "codes": [{"code": "ABORTED"}]}]}`,
	}
	with := settingsIn(t, filepath.Join(tree(t, files), "shop"), settings.Settings{})
	if got, want := fmt.Sprint(with.Contracts()), "map[/o.O/Both:[Unknown Aborted] /p.P/Charge:[NotFound Internal Code(40)] /p.P/Ping:[]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	files["pay.json"] = strings.Replace(files["pay.json"], "NOT_FOUND", "ABORTED", 1)
	if settingsIn(t, filepath.Join(tree(t, files), "shop"), settings.Settings{}).Key() == with.Key() {
		t.Error("the cache key does not follow the contract file")
	}
}

func TestMatchesMethod(t *testing.T) {
	for pattern, want := range map[string]bool{
		"*": true, "/*/*": true, "/shop.v1.*/Get*": true, "shop.v1.Shop/GetOrder": true, "/*/{Get,List}*": true,
		"/shop.v2.*/Get*": false, "/*/Get": false, "/Shop/GetOrder": false,
	} {
		if settings.MatchesMethod(pattern, "/shop.v1.Shop/GetOrder") != want {
			t.Errorf("%s matches: %t", pattern, !want)
		}
	}
}

func TestFaultsOfExtendsContractsAndPolicy(t *testing.T) {
	for text, want := range map[string]string{
		"extends: gone.yaml":                              ".grpcstatuslint.yaml: extends: gone.yaml: no such file",
		"extends: " + settings.FileName:                   "a cycle: .grpcstatuslint.yaml extends .grpcstatuslint.yaml",
		"extends: a.yaml":                                 "a cycle: a.yaml extends b.yaml extends a.yaml",
		"extends: bad.yaml":                               `extends: bad.yaml: line 1: unknown setting "enabel"`,
		"extends: [a.yaml]":                               "extends must be a single value",
		"extends: https://example.com/a.yaml":             "is an address",
		"contracts: gone.json":                            "contracts: contract file gone.json: no such file",
		"contracts: new.json":                             "new.json cannot be used: its version is 3, newer",
		"contracts: ['']":                                 "an entry is empty",
		"policy: [{ban: Unknown}]":                        "has no methods",
		"policy: [{methods: GetOrder, ban: Unknown}]":     `"GetOrder" is not a pattern`,
		"policy: [{methods: '/a/[', ban: Unknown}]":       "is not a pattern",
		"policy: [{methods: '*'}]":                        "none of allow, ban and require",
		"policy: [{methods: '*', allow: []}]":             "allow is empty",
		"policy: [{methods: '*', alow: [OK]}]":            `did you mean "allow"`,
		"policy: [{methods: '*', ban: NotFund}]":          `did you mean "NOT_FOUND"`,
		"policy: [{methods: '*', require: OK}]":           "OK is no failure",
		"policy: [{methods: '*', ban: 5, require: [5]}]":  "NotFound is banned, and also",
		"policy: {methods: '*', ban: [Unknown, Aborted]}": "policy must be a list",
	} {
		root := tree(t, map[string]string{
			settings.FileName: text, "a.yaml": "extends: b.yaml", "b.yaml": "extends: ./a.yaml", "bad.yaml": "enabel: all", "new.json": `{"version": 3}`,
		})
		_, err := settings.NewSource(settings.Settings{}).For(root)
		if got := strings.ReplaceAll(fmt.Sprint(err), root+string(filepath.Separator), ""); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
