// Package client calls the Shop service.
package client

import (
	"context"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"example.com/shop/shopv1"
)

// Fault for retryable: after INTERNAL the payment may have been booked.
const serviceConfig = `{"methodConfig": [{
	"name": [{"service": "shop.v1.Shop"}],
	"retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE", "INTERNAL"]
	}
}]}`

// Dial returns a connection that retries.
func Dial(address string) (*grpc.ClientConn, error) {
	return grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithDefaultServiceConfig(serviceConfig))
}

// Exists reports whether the shop has the order.
func Exists(ctx context.Context, shop shopv1.ShopClient, id string) (bool, error) {
	_, err := shop.GetOrder(ctx, &shopv1.OrderID{Id: id})
	// Fault for clientcheck: the server may reword its message at any time.
	if err != nil && strings.Contains(err.Error(), "not found") {
		return false, nil
	}
	return err == nil, err
}
