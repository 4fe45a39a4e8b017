// Package response looks at the responses of calls that have failed.
package response

import (
	"context"
	"errors"
	"fmt"
	"log"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

func draft(ctx context.Context, shop shopv1.ShopClient, req *shopv1.CreateOrderRequest) *shopv1.Order {
	order, err := shop.CreateOrder(ctx, req)
	if err != nil && order != nil { // want `clientcheck/response-beside-error`
		return order
	}
	return nil
}

func byField(ctx context.Context, shop shopv1.ShopClient, req *shopv1.CreateOrderRequest) error {
	order, err := shop.CreateOrder(ctx, req)
	if err == nil {
		return nil
	}
	return fmt.Errorf("create %s: %w", order.Id, err) // want `clientcheck/response-beside-error`
}

func byGetter(ctx context.Context, shop shopv1.ShopClient, req *shopv1.CreateOrderRequest) string {
	order, err := shop.CreateOrder(ctx, req)
	if err != nil {
		return order.GetLastError() // want `clientcheck/response-beside-error`
	}
	return ""
}

func either(ctx context.Context, shop shopv1.ShopClient, req *shopv1.PayRequest) error {
	paid, err := shop.Pay(ctx, req)
	if err != nil || !paid.GetSuccess() {
		return fmt.Errorf("paid %v: %w", paid.GetSuccess(), err)
	}
	return nil
}

func passedOn(ctx context.Context, shop shopv1.ShopClient, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	paid, err := shop.Pay(ctx, req)
	if err != nil {
		log.Println(paid, err)
		return paid, err
	}
	return paid, nil
}

// cached has a client's signature, and returns a stale order beside an error.
type cached struct{ last *shopv1.Order }

func (c cached) GetOrder(context.Context, *shopv1.GetOrderRequest, ...grpc.CallOption) (*shopv1.Order, error) {
	return c.last, errors.New("offline")
}

func stale(ctx context.Context, c cached) bool {
	order, err := c.GetOrder(ctx, &shopv1.GetOrderRequest{})
	return err != nil && order != nil
}
