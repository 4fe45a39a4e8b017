// Package unserved is registered out of view, where an interceptor may add a code or map an error.
package unserved

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
)

type Server struct{ shopv1.UnimplementedShopServer }

func (*Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("no such order") // want `unless an interceptor.*bans`
}
