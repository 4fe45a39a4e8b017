// Package loops retries by hand.
package loops

import (
	"context"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

func payUntilItSticks(ctx context.Context, client shopv1.ShopClient) (err error) {
	for attempt := range 3 {
		_, err = client.Pay(ctx, &shopv1.PayRequest{})
		if status.Code(err) == codes.Internal { // want `clientcheck/retry-loop`
			time.Sleep(time.Duration(attempt) * time.Second)
			continue
		}
		return err
	}
	return err
}

func createAgain(ctx context.Context, client shopv1.ShopClient, req *shopv1.CreateOrderRequest) error {
	for {
		_, err := client.CreateOrder(ctx, req)
		if status.Code(err) != codes.InvalidArgument { // want `clientcheck/retry-loop`
			return err
		}
		time.Sleep(time.Second)
	}
}

func bySwitch(ctx context.Context, client shopv1.ShopClient, req *shopv1.PayRequest) error {
	for {
		_, err := client.Pay(ctx, req)
		switch status.Code(err) {
		case codes.Unavailable, codes.DeadlineExceeded: // want `clientcheck/retry-loop`
			time.Sleep(time.Second)
		default:
			return err
		}
	}
}

func overConnect(ctx context.Context, client shopv1connect.ShopClient, req *connect.Request[shopv1.PayRequest]) error {
	for {
		_, err := client.Pay(ctx, req)
		if connect.CodeOf(err) != connect.CodeUnknown { // want `clientcheck/retry-loop`
			return err
		}
		time.Sleep(time.Second)
	}
}

func whileUnavailable(ctx context.Context, client shopv1.ShopClient, req *shopv1.PayRequest) error {
	for {
		if _, err := client.Pay(ctx, req); status.Code(err) != codes.Unavailable {
			return err
		}
		time.Sleep(time.Second)
	}
}

// This goes on to the next order; it repeats nothing.
func deleteAll(ctx context.Context, client shopv1.ShopClient, ids []string) error {
	for _, id := range ids {
		_, err := client.DeleteOrder(ctx, &shopv1.DeleteOrderRequest{Id: id})
		if status.Code(err) == codes.NotFound {
			continue
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Aborted asks for the whole transaction again, which this does.
func readThenDelete(ctx context.Context, client shopv1.ShopClient, id string) error {
	for {
		order, err := client.GetOrder(ctx, &shopv1.GetOrderRequest{Id: id})
		if err != nil {
			return err
		}
		_, err = client.DeleteOrder(ctx, &shopv1.DeleteOrderRequest{Id: id, Etag: order.Etag})
		if status.Code(err) != codes.Aborted {
			return err
		}
	}
}
