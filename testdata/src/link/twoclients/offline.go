// Package twoclients has a client of its own beside the generated one.
package twoclients

import (
	"context"
	"errors"
	"strings"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

type offline struct{ shopv1.ShopClient }

func (offline) Pay(context.Context, *shopv1.PayRequest, ...grpc.CallOption) (*shopv1.PayResponse, error) {
	return nil, errors.New("the till is offline")
}

// Offline returns a client that never connects.
func Offline() shopv1.ShopClient { return offline{} }

// Declined makes a generated client, so its error can only be an RPC's.
func Declined(ctx context.Context, conn *grpc.ClientConn) bool {
	_, err := shopv1.NewShopClient(conn).Pay(ctx, &shopv1.PayRequest{})
	return err != nil && strings.Contains(err.Error(), "declined") // want `clientcheck/error-text`
}

// Unplugged may be given either.
func Unplugged(ctx context.Context, shop shopv1.ShopClient) bool {
	_, err := shop.Pay(ctx, &shopv1.PayRequest{})
	return err != nil && strings.Contains(err.Error(), "offline")
}
