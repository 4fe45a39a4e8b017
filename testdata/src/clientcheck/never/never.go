// Package never compares an RPC's error with what it cannot be.
package never

import (
	"context"
	"errors"
	"io"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/depot/gogopb"
	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
	"example.com/fixtures/src/support/orderdb"
)

var errClosed = status.Error(codes.Unavailable, "the shop is closed")

func get(ctx context.Context, client shopv1.ShopClient) string {
	_, err := client.GetOrder(ctx, &shopv1.GetOrderRequest{})
	switch {
	case errors.Is(err, context.DeadlineExceeded): // want `DeadlineExceeded.*clientcheck/never-matches`
		return "slow"
	case err == context.Canceled: // want `Canceled.*clientcheck/never-matches`
		return "stopped"
	case errors.Is(err, orderdb.ErrNotFound): // want `clientcheck/never-matches`
		return "gone"
	case errors.Is(err, errClosed):
		return "closed"
	case errors.Is(ctx.Err(), context.Canceled):
		return "stopped"
	}
	return "other"
}

func drain(feed gogopb.ParcelDepot_TrackClient) error {
	for {
		_, err := feed.Recv()
		if err == io.EOF {
			return nil
		}
		if errors.Is(err, context.Canceled) { // want `Canceled.*clientcheck/never-matches`
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func upload(stream shopv1.Shop_ImportOrdersClient) error {
	if err := stream.Send(&shopv1.Order{}); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	_, err := stream.CloseAndRecv()
	return err
}

func waitThenPay(ctx context.Context, client shopv1.ShopClient) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(time.Second):
		_, err := client.Pay(ctx, &shopv1.PayRequest{})
		return err
	}
}

// The error may be the context's own.
func stopped(ctx context.Context, client shopv1.ShopClient) bool {
	return errors.Is(waitThenPay(ctx, client), context.Canceled)
}

// connect keeps the caller's context error in the chain, but no sentinel of the server's.
func overConnect(ctx context.Context, one shopv1connect.ShopClient, two shopv1connect2.ShopClient) bool {
	_, err := one.Pay(ctx, connect.NewRequest(&shopv1.PayRequest{}))
	if errors.Is(err, context.Canceled) {
		return true
	}
	_, err = two.Pay(ctx, &shopv1.PayRequest{})
	return errors.Is(err, context.DeadlineExceeded)
}
