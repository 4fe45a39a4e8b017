// Package msgassert reports tests that assert an RPC error's text but not its code.
package msgassert

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleTextOnly = "msgassert/text-only"
	ruleAnyText  = "msgassert/any-text"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleTextOnly, Severity: report.Warning,
			What: "A test that asserts the text of an RPC's error and not its code. It knows `==`, strings, regexp, cmp, testify, gomega, the `Error()` of a sentinel, tables of cases and the project's own helpers. A shared suite in an ordinary file counts as a test if the file imports `testing` or an assertion library.",
			Why:  "Clients act on the code. Such a test passes when the code is wrong, and fails when only the wording changes.",
			Bad: `
func TestGetMissingOrder(t *testing.T) {
	_, err := client.GetOrder(t.Context(), &pb.GetOrderRequest{Id: "none"})
	require.ErrorContains(t, err, "no such order")
}`,
			Good: `
func TestGetMissingOrder(t *testing.T) {
	_, err := client.GetOrder(t.Context(), &pb.GetOrderRequest{Id: "none"})
	require.Equal(t, codes.NotFound, status.Code(err))
}`,
			Limits: "The error must come from a client call, or from a handler called directly. The code may be asserted through a helper of any package, or for the same request earlier in the test. An error is reported once. Text that is only logged, or that a predicate uses to sort errors, passes. So does the test of a handler that leaves its codes to an interceptor or a decorator.",
		},
		{
			ID: ruleAnyText, Severity: report.Warning, OptIn: true,
			What: "A test that asserts the text of an RPC's error, even beside its code.",
			Why:  "A message is for people and is no part of the contract, so a test that pins it breaks on every rewording.",
			Bad: `
func TestGetMissingOrder(t *testing.T) {
	_, err := client.GetOrder(t.Context(), &pb.GetOrderRequest{Id: "none"})
	require.Equal(t, codes.NotFound, status.Code(err))
	require.ErrorContains(t, err, "no such order")
}`,
			Good: `
func TestGetMissingOrder(t *testing.T) {
	_, err := client.GetOrder(t.Context(), &pb.GetOrderRequest{Id: "none"})
	require.Equal(t, codes.NotFound, status.Code(err))
}`,
			Limits: "A test that tells two failures with the same code apart needs an ErrorInfo reason instead.",
		},
	}
}
