package server_test

import (
	"strings"
	"testing"

	"example.com/shop/server"
	"example.com/shop/shopv1"
)

func TestPay(t *testing.T) {
	shop := &server.Server{Receipts: t.TempDir()}
	order, err := shop.CreateOrder(t.Context(), &shopv1.Order{Cents: 250})
	if err != nil {
		t.Fatal(err)
	}
	paid, err := shop.Pay(t.Context(), &shopv1.OrderID{Id: order.GetId()})
	if err != nil || !paid.GetPaid() {
		t.Errorf("Pay = %v, %v; want a paid order", paid, err)
	}
}

func TestPayForNoOrder(t *testing.T) {
	shop := &server.Server{}
	_, err := shop.Pay(t.Context(), &shopv1.OrderID{Id: "order-7"})
	// Fault for msgassert: the test would pass with any code.
	if err == nil || !strings.Contains(err.Error(), "no order") {
		t.Errorf("Pay = %v; want no order", err)
	}
}
