// Package sentinel looks for sentinels where they may or may not arrive.
package sentinel

import (
	"context"
	"errors"
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var (
	errNoOrder = errors.New("no such order")
	errSoldOut = errors.New("sold out")
	errClosed  = status.Error(codes.Unavailable, "the shop is closed")
	orders     map[string]*shopv1.Order
)

func load(id string) error {
	if orders[id] == nil {
		return status.Error(codes.NotFound, "no such order")
	}
	return nil
}

func loadOrSentinel(id string) error {
	if id == "" {
		return fmt.Errorf("load: %w", errNoOrder)
	}
	return load(id)
}

func isFree(id string) bool {
	return errors.Is(load(id), errNoOrder) // want `clientcheck/sentinel-for-status`
}

func isFreeEitherWay(id string) bool {
	err := load(id)
	return errors.Is(err, errNoOrder) || status.Code(err) == codes.NotFound
}

func isBlank(id string) bool { return errors.Is(loadOrSentinel(id), errNoOrder) }

func isClosed(id string) bool { return errors.Is(load(id), errClosed) }

// Hook may return anything.
func isFreeBy(hook func() error) bool { return errors.Is(hook(), errNoOrder) }

// Restore is installed by code that is not in view.
func Restore(ctx context.Context, method string, req, reply any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, opts ...grpc.CallOption) error {
	err := invoke(ctx, method, req, reply, conn, opts...)
	if status.Code(err) == codes.NotFound {
		return fmt.Errorf("%s: %w", method, errNoOrder)
	}
	return err
}

func get(ctx context.Context, shop shopv1.ShopClient) (missing, soldOut bool) {
	_, err := shop.GetOrder(ctx, &shopv1.GetOrderRequest{})
	missing = errors.Is(err, errNoOrder)
	soldOut = errors.Is(err, errSoldOut) // want `clientcheck/never-matches`
	return missing, soldOut
}

var errBlank = errors.New("no id")

func remove(ctx context.Context, shop shopv1.ShopClient, id string) error {
	if id == "" {
		return errBlank
	}
	_, err := shop.DeleteOrder(ctx, &shopv1.DeleteOrderRequest{Id: id})
	return err
}

// The helper deals in sentinels too, so a test for one more is only caution.
func refused(ctx context.Context, shop shopv1.ShopClient, id string) bool {
	err := remove(ctx, shop, id)
	return errors.Is(err, errBlank) || errors.Is(err, errSoldOut)
}
