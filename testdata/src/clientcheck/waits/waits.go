// Package waits has loops that retry by a closure's answer, and loops that poll.
package waits

import (
	"context"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func unsafe(ctx context.Context, shop shopv1.ShopClient, req *shopv1.PayRequest) (err error) {
	again := func(err error) bool { return status.Code(err) == codes.Internal }
	for range 3 {
		if _, err = shop.Pay(ctx, req); !again(err) { // want `clientcheck/retry-loop`
			break
		}
	}
	return err
}

func safe(ctx context.Context, shop shopv1.ShopClient, req *shopv1.PayRequest) (err error) {
	again := func(err error) bool { return status.Code(err) == codes.Unavailable }
	for range 3 {
		if _, err = shop.Pay(ctx, req); !again(err) {
			break
		}
	}
	return err
}

func poll(ctx context.Context, shop shopv1.ShopClient, req *shopv1.GetOrderRequest) error {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for {
		if _, err := shop.GetOrder(ctx, req); status.Code(err) != codes.NotFound {
			return err
		}
		<-ticker.C
	}
}

func spin(ctx context.Context, shop shopv1.ShopClient, req *shopv1.GetOrderRequest) error {
	for {
		if _, err := shop.GetOrder(ctx, req); status.Code(err) != codes.NotFound { // want `clientcheck/retry-loop`
			return err
		}
	}
}
