package policy_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/policy"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

func TestFixtures(t *testing.T) {
	t.Parallel()
	linttest.Run(t, "policy", linttest.Group{Dir: "policy", Settings: analyzers.Settings{Policy: []analyzers.PolicyRule{
		{Methods: []string{"*"}, Ban: []string{"Unknown"}},
		{Methods: []string{"/*/Get*"}, Allow: []string{"InvalidArgument"}, Require: []string{"NotFound"}},
	}}})
}

func TestPolicy(t *testing.T) {
	at := func(line int) api.Condition {
		return api.Condition{Exit: source.Span{Start: source.Pos{File: "a.go", Line: line}}}
	}
	complete := api.Contract{Method: "/shop.v1.Shop/Get", Handler: "p.Server.Get", At: at(1).Exit.Start, Codes: []api.Sent{
		{Code: catalog.Unknown, Conditions: []api.Condition{at(2), at(2), at(3)}},
		{Code: catalog.NotFound, Conditions: []api.Condition{at(3)}},
		{Code: catalog.Unauthenticated, Conditions: []api.Condition{{Interceptor: "p.Auth"}}},
	}}
	gap, relay := complete, complete
	gap.Gaps, relay.PassesOn = []api.Gap{{Reason: "unread"}}, []string{"/pay.v1.Pay/Charge"}
	unknowns := []string{"2 policy/forbidden-code Unknown", "3 policy/forbidden-code Unknown"}
	for _, test := range []struct {
		policy   string
		contract api.Contract
		want     []string
	}{
		{"", complete, nil},
		{"{methods: /*/List*, ban: Unknown}", complete, nil},
		{"{methods: '*', ban: Unknown}", gap, unknowns},
		{"{methods: '*', ban: Unknown}, {methods: /*/Get, allow: NotFound}", complete, unknowns},
		{"{methods: '*', allow: Unknown}", complete, []string{"3 policy/forbidden-code NotFound"}},
		{"{methods: '*', allow: Unknown, require: [NotFound, Unauthenticated]}", complete, nil},
		{"{methods: '*', require: Aborted}", complete, []string{"1 policy/missing-code Aborted"}},
		{"{methods: '*', require: Aborted}", gap, nil},
		{"{methods: '*', require: Aborted}", relay, nil},
	} {
		layer, err := settings.Parse([]byte("policy: [" + test.policy + "]"))
		if err != nil {
			t.Fatal(err)
		}
		with, err := settings.NewSource(layer).For(t.TempDir())
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, finding := range policy.Definition().Contracts([]api.Contract{test.contract}, with) {
			got = append(got, fmt.Sprint(finding.At.Start.Line, " ", finding.Rule, " ", finding.Origin))
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s, on a contract with the reason %q: got %q, want %q", test.policy, test.contract.Reason(), got, test.want)
		}
	}
}
