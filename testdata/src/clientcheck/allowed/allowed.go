// Package allowed is checked with ResourceExhausted among the codes that may be retried.
package allowed

import (
	"context"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func pay(ctx context.Context, client shopv1.ShopClient, req *shopv1.PayRequest) error {
	for {
		_, err := client.Pay(ctx, req)
		if status.Code(err) == codes.ResourceExhausted {
			time.Sleep(time.Minute)
			continue
		}
		if status.Code(err) != codes.DataLoss { // want `clientcheck/retry-loop`
			return err
		}
	}
}
