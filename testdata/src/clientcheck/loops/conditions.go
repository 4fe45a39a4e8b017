package loops

import (
	"context"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func inCondition(ctx context.Context, client shopv1.ShopClient, req *shopv1.PayRequest) error {
	_, err := client.Pay(ctx, req)
	for status.Code(err) == codes.Internal { // want `clientcheck/retry-loop`
		time.Sleep(time.Second)
		_, err = client.Pay(ctx, req)
	}
	return err
}

// This polls: it goes round on success too, until the order is there and paid.
func awaitPayment(ctx context.Context, client shopv1.ShopClient, req *shopv1.GetOrderRequest) error {
	for {
		order, err := client.GetOrder(ctx, req)
		if err != nil && status.Code(err) != codes.NotFound {
			return err
		}
		if order.GetState() == shopv1.State_STATE_PAID {
			return nil
		}
		time.Sleep(time.Second)
	}
}
