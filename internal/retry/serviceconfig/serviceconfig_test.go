package serviceconfig_test

import (
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/serviceconfig"
)

const (
	fields = `"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, "retryableStatusCodes": [14]`
	policy = `"retryPolicy": {` + fields + `}`
)

var shop = []rpc.Service{{Name: "shop.v1.Shop", Interface: "example.com/shoppb.ShopServer", Methods: []rpc.Method{
	{Name: "get_order", GoName: "GetOrder", Idempotent: true},
	{Name: "Pay", GoName: "Pay"},
}}}

func entry(members string) string { return `{"methodConfig": [{` + members + `}]}` }

func named(name string) string { return entry(`"name": [` + name + `], ` + policy) }

// Each text has one problem, at the given source.
var faulty = []struct {
	text       string
	effect     serviceconfig.Effect
	at, reason string
}{
	{entry(`"name": [{}], "timeout": "1m30s"`), serviceconfig.Rejected, `"1m30s"`, `write "90s"`},
	{entry(`"name": {"service": "a.B"}`), serviceconfig.Rejected, `{"service": "a.B"}`, "write a list"},
	{named(`{"method": "Pay"}`), serviceconfig.Rejected, `"Pay"`, "has no service"},
	{entry(`"name": [{}], "retryPolicy": {` + fields + `, "maxAttempts": 1}`), serviceconfig.Rejected, "1", "2 or more"},
	{`{"loadBalancingConfig": [{"ROUND_ROBIN": {}}]}`, serviceconfig.Rejected, `"ROUND_ROBIN"`, `write "round_robin" (before 1.82`},
	{`{"loadBalancingConfig": [{"pick_first": {"shuffleAddressList": 1}}]}`, serviceconfig.Rejected, "1", "write a boolean"},
	{`{"loadBalancingConfig": [{"roundRobin": {}}, {"pick_first": {}}]}`, serviceconfig.Ignored, `"roundRobin"`, `write "round_robin"`},
	{`{"loadBalancingPolicy": "ROUND_ROBIN"}`, serviceconfig.Ignored, `"ROUND_ROBIN"`, `write "round_robin"`},
	{named(`{"service": "shop.v1.Shop", "method": "Refund"}`), serviceconfig.NoMatch, `"Refund"`, "name one of its methods"},
	{"\ufeff{}", serviceconfig.Rejected, "\xef", "byte order mark"},
	{strings.Repeat("[", jsontree.MaxDepth+1), serviceconfig.TooLarge, "", "limit of 10000 levels"},
	{"{}" + strings.Repeat(" ", serviceconfig.MaxSize), serviceconfig.TooLarge, "", "limit of 4 MiB"},

	{`{"methodConfigs": [{` + policy + `}]}`, serviceconfig.Ignored, `"methodConfigs"`, `write "methodConfig"`},
	{entry(`"names": [{}], ` + policy), serviceconfig.Ignored, `"names"`, `write "name"`},
	{entry(`"name": [{}], "retry_policy": {` + fields + `}`), serviceconfig.Ignored, `"retry_policy"`, `write "retryPolicy"`},
	{entry(`"name": [{}], ` + fields), serviceconfig.Ignored, `"maxAttempts"`, "read only in retryPolicy"},
	{entry(`"name": [{` + policy + `}]`), serviceconfig.Ignored, `"retryPolicy"`, "read only in a methodConfig entry"},
	{entry(`"name": [{}], "retryThrottling": {"maxTokens": 9}`), serviceconfig.Ignored, `"retryThrottling"`, "top-level"},
	{entry(`"name": [{}], "jitter": 0.2`), serviceconfig.Ignored, `"jitter"`, "not a key of a methodConfig entry"},
	{named(`{"service": "a.B", "methods": ["Get"]}`), serviceconfig.Ignored, `"methods"`, "covers the whole service"},
	{`{"methodConfig": [], "retryThrottling": {"maxTokens": 2, "tokenRatio": 1}}`, serviceconfig.Ignored, "2", "even the first retry"},

	{named(`{"service": "Shop"}`), serviceconfig.NoMatch, `"Shop"`, `write "shop.v1.Shop"`},
	{named(`{"service": "shop.v1.shop"}`), serviceconfig.NoMatch, `"shop.v1.shop"`, `write "shop.v1.Shop"`},
	{named(`{"service": "/shop.v1.Shop/"}`), serviceconfig.NoMatch, `"/shop.v1.Shop/"`, `write "shop.v1.Shop"`},
	{named(`{"service": "shoppb.ShopClient"}`), serviceconfig.NoMatch, `"shoppb.ShopClient"`, `write "shop.v1.Shop"`},
	{named(`{"service": "shop.v1.Shpo"}`), serviceconfig.NoMatch, `"shop.v1.Shpo"`, `write "shop.v1.Shop"`},
	{named(`{"service": "a.B/Get"}`), serviceconfig.NoMatch, `"a.B/Get"`, "package.Service"},
	{named(`{"service": "a.B", "method": "*"}`), serviceconfig.NoMatch, `"*"`, "no wildcards"},
	{named(`{"service": "shop.v1.Shop", "method": "GetOrder"}`), serviceconfig.NoMatch, `"GetOrder"`, `did you mean "get_order"`},
}

func TestProblems(t *testing.T) {
	for _, test := range faulty {
		problems := serviceconfig.Read(test.text, serviceconfig.Passed, shop).Problems
		if len(problems) != 1 {
			t.Errorf("%.200s: got %+v, want one problem", test.text, problems)
			continue
		}
		got := problems[0]
		if at := test.text[got.Start:got.End]; got.Effect != test.effect || at != test.at || !strings.Contains(got.Reason, test.reason) {
			t.Errorf("%.200s: got %+v at %s, want effect %d at %s with %q", test.text, got, at, test.effect, test.at, test.reason)
		}
	}
}

func TestMisplacedPolicy(t *testing.T) {
	const then = "move it there, and mend what grpc would then reject: "
	for text, want := range map[string]string{
		`{` + policy + `}`:                                                       "move it there",
		entry(`"name": [{}], ` + fields):                                         "move it there",
		`{"retryPolicy": {` + fields + `, "maxBackoff": "5ms"}}`:                 `write "0.005s"`,
		`{"retryPolicy": {` + fields + `, "maxAttempts": 1}}`:                    then + "maxAttempts is 1 and counts the first call; write 2 or more",
		`{"retryPolicy": {` + fields + `, "retryableStatusCodes": ["Aborted"]}}`: then + `"Aborted" is not how it spells any code`,
		entry(`"name": [{}], "maxAttempts": 3`):                                  "all five fields are required",
	} {
		problems := serviceconfig.Read(text, serviceconfig.Passed, shop).Problems
		if len(problems) != 1 || problems[0].Effect != serviceconfig.Ignored || !strings.HasSuffix(problems[0].Reason, want) {
			t.Errorf("%s: got %+v, want one ignored key whose reason ends in %q", text, problems, want)
		}
	}
}

func TestNamesThatMayMatch(t *testing.T) {
	for _, name := range []string{`{}`, `null`, `{"service": ""}`, `{"service": "shop.v2.Shop"}`, `{"service": "shop.v1.Cart"}`, `{"service": "mall.v1.Shop"}`} {
		if problems := serviceconfig.Read(named(name), serviceconfig.Passed, shop).Problems; problems != nil {
			t.Errorf("%s: %+v", name, problems)
		}
	}
}

func TestIdempotent(t *testing.T) {
	for text, want := range map[string]bool{
		named(`{"service": "shop.v1.Shop", "method": "get_order"}`):                     true,
		named(`{"service": "shop.v1.Shop", "method": "get_order"}, {"service": "a.B"}`): false,
		named(`{"service": "shop.v1.Shop"}`):                                            false,
		named(`{}`):                                                                     false,
		entry(`"name": [{"service": "shop.v1.Shop"}], ` + policy + `}, {"name": [{"service": "shop.v1.Shop", "method": "Pay"}]`): true,
	} {
		if got := serviceconfig.Read(text, serviceconfig.Found, shop).Lists[0].Idempotent; got != want {
			t.Errorf("%s: idempotent is %t, want %t", text, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, test := range faulty {
		f.Add(test.text[:min(len(test.text), 1000)])
	}
	f.Add(strings.ReplaceAll(named("{}"), "14", `"INTERNAL", "x", [], `+jsontree.Hole))
	f.Add(policy + ",")
	f.Fuzz(func(t *testing.T, text string) {
		for evidence := serviceconfig.Piece; evidence <= serviceconfig.Passed; evidence++ {
			config := serviceconfig.Read(text, evidence, shop)
			for _, problem := range config.Problems {
				if problem.Start < 0 || problem.Start > problem.End || problem.End > len(text) || strings.ContainsAny(problem.Reason, "\n"+jsontree.Hole) {
					t.Fatalf("%q: malformed problem %+v", text, problem)
				}
				if evidence == serviceconfig.Piece && problem.Effect != serviceconfig.TooLarge || problem.Subject == "syntax" && strings.Contains(text, jsontree.Hole) {
					t.Fatalf("%q: a fragment or a hole is blamed: %+v", text, problem)
				}
			}
		}
	})
}
