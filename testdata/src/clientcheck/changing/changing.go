// Package changing has loops in which something changes between the attempts.
package changing

import (
	"context"
	"crypto/rand"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func createUnique(ctx context.Context, client shopv1.ShopClient, req *shopv1.CreateOrderRequest) error {
	for {
		req.Order.Id = rand.Text()
		if _, err := client.CreateOrder(ctx, req); status.Code(err) != codes.AlreadyExists {
			return err
		}
	}
}

func createSame(ctx context.Context, client shopv1.ShopClient, req *shopv1.CreateOrderRequest) error {
	req.Order.Id = rand.Text()
	for {
		if _, err := client.CreateOrder(ctx, req); status.Code(err) != codes.AlreadyExists { // want `clientcheck/retry-loop`
			return err
		}
	}
}

func payRefreshed(ctx context.Context, client shopv1.ShopClient, req *shopv1.PayRequest, refresh func(context.Context) context.Context) (err error) {
	for range 2 {
		if _, err = client.Pay(ctx, req); status.Code(err) != codes.Unauthenticated {
			break
		}
		ctx = refresh(ctx)
	}
	return err
}

func payStale(ctx context.Context, client shopv1.ShopClient, req *shopv1.PayRequest) (err error) {
	for range 2 {
		if _, err = client.Pay(ctx, req); status.Code(err) != codes.Unauthenticated { // want `clientcheck/retry-loop`
			break
		}
	}
	return err
}

func awaitOrder(ctx context.Context, client shopv1.ShopClient, req *shopv1.GetOrderRequest) error {
	for {
		if _, err := client.GetOrder(ctx, req); status.Code(err) != codes.NotFound {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(time.Second):
		}
	}
}

func getThrice(ctx context.Context, client shopv1.ShopClient, req *shopv1.GetOrderRequest) (err error) {
	for range 3 {
		if _, err = client.GetOrder(ctx, req); status.Code(err) != codes.NotFound { // want `clientcheck/retry-loop`
			break
		}
		time.Sleep(time.Second)
	}
	return err
}
