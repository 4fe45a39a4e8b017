package client

import (
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var shop shopv1.ShopClient

func TestList(t *testing.T) {
	_, err := shop.ListOrders(t.Context(), &shopv1.ListOrdersRequest{})
	if status.Code(err) != codes.NotFound { // want `NotFound.*clientcheck/impossible-code`
		t.Fatal(err)
	}
}
