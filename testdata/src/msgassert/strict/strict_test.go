package strict

import (
	"strconv"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var client shopv1.ShopClient

func TestCodeAndText(t *testing.T) {
	_, err := client.Pay(t.Context(), &shopv1.PayRequest{})
	if status.Code(err) != codes.InvalidArgument {
		t.Fatal(err)
	}
	if !strings.Contains(err.Error(), "amount") { // want `msgassert/any-text`
		t.Fatal(err)
	}
}

func TestTextAlone(t *testing.T) {
	_, err := client.Pay(t.Context(), &shopv1.PayRequest{})
	if !strings.Contains(err.Error(), "amount") { // want `msgassert/text-only`
		t.Fatal(err)
	}
}

func TestCodeAlone(t *testing.T) {
	_, err := client.Pay(t.Context(), &shopv1.PayRequest{})
	if status.Code(err) != codes.InvalidArgument {
		t.Fatal(err.Error())
	}
}

func TestNoRPC(t *testing.T) {
	if _, err := strconv.Atoi("x"); !strings.Contains(err.Error(), "syntax") {
		t.Fatal(err)
	}
}
