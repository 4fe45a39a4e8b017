package orders

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/expect"
)

var (
	client shopv1.ShopClient
	absent = &shopv1.GetOrderRequest{Id: "orders/0"}
)

func TestEqual(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	if err.Error() != `no order "orders/0"` { // want `msgassert/text-only`
		t.Fatal(err)
	}
}

// The whole text spells out the code, so no other code passes.
func TestWholeText(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	if err.Error() != `rpc error: code = NotFound desc = no order "orders/0"` {
		t.Fatal(err)
	}
}

func TestHandlerCalledDirectly(t *testing.T) {
	_, err := new(Server).GetOrder(t.Context(), absent)
	if !strings.HasSuffix(err.Error(), `"orders/0"`) { // want `msgassert/text-only`
		t.Fatal(err)
	}
}

func TestMessage(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	st, _ := status.FromError(err)
	if got := st.Message(); got != "no order" { // want `msgassert/text-only`
		t.Errorf("got %q", got)
	}
}

func TestRegexp(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	if !regexp.MustCompile(`no order ".*"`).MatchString(err.Error()) { // want `msgassert/text-only`
		t.Fatal(err)
	}
}

func TestDiff(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	if diff := cmp.Diff("no order", status.Convert(err).Message()); diff != "" { // want `msgassert/text-only`
		t.Error(diff)
	}
}

func TestStream(t *testing.T) {
	feed, err := client.WatchOrders(t.Context(), &shopv1.ListOrdersRequest{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err = feed.Recv(); !strings.Contains(fmt.Sprint(err), "filter") { // want `msgassert/text-only`
		t.Fatal(err)
	}
}

func TestTable(t *testing.T) {
	for _, test := range []struct{ id, want string }{{"", "required"}, {"orders/0", "no order"}} {
		t.Run(test.id, func(t *testing.T) {
			_, err := client.GetOrder(t.Context(), &shopv1.GetOrderRequest{Id: test.id})
			if !strings.Contains(err.Error(), test.want) { // want `msgassert/text-only`
				t.Errorf("got %v", err)
			}
		})
	}
}

// The code of one call says nothing of the next.
func TestCodeOfAnotherCall(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	expect.Code(t, codes.NotFound, err)
	_, err = client.Pay(t.Context(), &shopv1.PayRequest{})
	expect.Text(t, err, "amount") // want `msgassert/text-only`
}

// The code is printed, not asserted.
func TestCodeOnlyLogged(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	t.Log(status.Code(err))
	if !strings.Contains(err.Error(), "no order") { // want `msgassert/text-only`
		t.Fatal(err)
	}
}

func wantText(t *testing.T, want string, err error) {
	t.Helper()
	expect.Text(t, err, want)
}

func fetchAbsent(ctx context.Context) error {
	_, err := client.GetOrder(ctx, absent)
	return err
}

func TestOwnHelpers(t *testing.T) {
	wantText(t, "no order", fetchAbsent(t.Context())) // want `msgassert/text-only`
}

func TestCodeAndText(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	if st := status.Convert(err); st.Code() != codes.NotFound || st.Message() != "no order" {
		t.Fatal(err)
	}
}

func TestTextThenCode(t *testing.T) {
	_, err := client.GetOrder(t.Context(), absent)
	expect.Text(t, err, "no order")
	expect.Code(t, codes.NotFound, err)
}

func TestHelperAssertsBoth(t *testing.T) {
	expect.Status(t, fetchAbsent(t.Context()), codes.NotFound, "no order")
}

func TestTableWithCodes(t *testing.T) {
	for _, test := range []struct {
		code codes.Code
		text string
	}{{codes.NotFound, "no order"}} {
		err := fetchAbsent(t.Context())
		if status.Code(err) != test.code {
			t.Errorf("got %v", err)
		}
		if !strings.Contains(err.Error(), test.text) {
			t.Errorf("got %v", err)
		}
	}
}

func TestNoRPC(t *testing.T) {
	_, err := parseID("x")
	if !strings.Contains(err.Error(), "invalid syntax") {
		t.Fatal(err)
	}
	expect.Text(t, err, "invalid syntax")
}

func TestTextOnlyLogged(t *testing.T) {
	if _, err := client.GetOrder(t.Context(), absent); err != nil {
		t.Log(status.Convert(err).Message())
		t.Fatalf("get: %s", err.Error())
	}
}
