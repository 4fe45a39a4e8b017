// Package client checks for codes that may or may not come.
package client

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/depot/grpc12"
	"example.com/fixtures/src/shopv1"
)

func get(ctx context.Context, shop shopv1.ShopClient) string {
	_, err := shop.GetOrder(ctx, &shopv1.GetOrderRequest{})
	if status.Code(err) == codes.AlreadyExists { // want `AlreadyExists.*clientcheck/impossible-code`
		return "taken"
	}
	switch status.Code(err) {
	case codes.OK, codes.NotFound:
		return "the handler's"
	case codes.Unauthenticated:
		return "the interceptor's"
	case codes.Unavailable, codes.DeadlineExceeded, codes.Canceled:
		return "the transport's"
	}
	return "other"
}

// Pay's contract is not complete.
func pay(ctx context.Context, shop shopv1.ShopClient) bool {
	_, err := shop.Pay(ctx, &shopv1.PayRequest{})
	return status.Code(err) == codes.AlreadyExists
}

// The module does not serve this one.
func parcel(ctx context.Context, depot grpc12.ParcelDepotClient) bool {
	_, err := depot.GetParcel(ctx, &grpc12.Parcel{})
	return status.Code(err) == codes.AlreadyExists
}
