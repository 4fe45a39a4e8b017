// Package services names the methods of a service that it can see.
package services

import (
	"context"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/retry"
	"google.golang.org/grpc/codes"

	"example.com/fixtures/src/shopv1"
)

const (
	head    = `{"methodConfig": [{"name": [`
	backoff = `], "retryPolicy": {"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, `
	tail    = backoff + `"retryableStatusCodes": [14]}}]}`
)

const (
	bare      = head + `{"service": "Shop"}` + tail                                                             // want `matches no call: no service is named "Shop"; write "shop.v1.Shop"`
	goType    = head + `{"service": "shopv1.ShopClient"}` + tail                                                // want `write "shop.v1.Shop"`
	lowerCase = head + `{"service": "shop.v1.Shop", "method": "pay"}` + tail                                    // want `has no method "pay"; did you mean "Pay"`
	fullPath  = head + `{"service": "shop.v1.Shop", "method": "` + shopv1.Shop_Pay_FullMethodName + `"}` + tail // want `did you mean "Pay"`
	right     = head + `{"service": "shop.v1.Shop", "method": "Pay"}, {"service": "shop.v2.Shop"}, {"service": "shop.v1.ShopAdmin"}` + tail

	reads  = head + `{"service": "shop.v1.Shop", "method": "GetOrder"}` + backoff + `"retryableStatusCodes": ["INTERNAL"]}}]}` // want `safe to repeat`
	writes = head + `{"service": "shop.v1.Shop"}` + backoff + `"retryableStatusCodes": ["INTERNAL"]}}]}`                       // want `may take effect twice`
)

func perCall(ctx context.Context, client shopv1.ShopClient) {
	_, _ = client.GetOrder(ctx, nil, retry.WithCodes(codes.Unknown)) // want `safe to repeat`
	_, _ = client.Pay(ctx, nil, retry.WithCodes(codes.Unknown))      // want `may take effect twice`
}
