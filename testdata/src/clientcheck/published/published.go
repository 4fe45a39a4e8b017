// Package published calls a server of another repository, whose contract file is beside it.
package published

import (
	"context"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func fetch(ctx context.Context, shop shopv1.ShopClient, id string) error {
	if id == "" {
		return status.Error(codes.InvalidArgument, "id is required")
	}
	if _, err := shop.GetOrder(ctx, &shopv1.GetOrderRequest{Id: id}); err != nil {
		return fmt.Errorf("fetch: %w", err)
	}
	return nil
}

func has(err error, code codes.Code) bool { return status.Code(err) == code }

func isCallersFault(err error) bool { return has(err, codes.OutOfRange) || has(err, codes.NotFound) }

func describe(ctx context.Context, shop shopv1.ShopClient, id string) string {
	switch err := fetch(ctx, shop, id); {
	case has(err, codes.AlreadyExists): // want `AlreadyExists, which shopv1.ShopClient.GetOrder never sends.*clientcheck/impossible-code`
		return "taken"
	case has(err, codes.NotFound):
		return "the server's"
	case has(err, codes.InvalidArgument):
		return "the helper's"
	case has(err, codes.ResourceExhausted), has(err, codes.PermissionDenied), has(err, codes.Internal):
		return "the transport's"
	case isCallersFault(err):
		return "one of several"
	}
	return "other"
}

// The file says that Pay's contract is not complete, and has nothing on DeleteOrder.
func others(ctx context.Context, shop shopv1.ShopClient) bool {
	_, paid := shop.Pay(ctx, &shopv1.PayRequest{})
	_, deleted := shop.DeleteOrder(ctx, &shopv1.DeleteOrderRequest{})
	return has(paid, codes.AlreadyExists) || has(deleted, codes.AlreadyExists)
}
