// Command delegated has generated handlers, which hand each call on to a method that its authors have written.
package main

import (
	"context"
	"errors"
	"os"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

type logic struct{ ctx context.Context }

func read() error {
	_, err := os.ReadFile("orders")
	return err
}

func (logic) GetOrder(req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, errors.New("id is required") // want `use InvalidArgument.*unknownuse/plain-error`
	}
	return &shopv1.Order{}, read() // want `plain error from delegated.read.*use Internal`
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
