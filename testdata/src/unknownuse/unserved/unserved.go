// Package unserved has a handler that another package may put on a server.
package unserved

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
)

type Server struct{ shopv1.UnimplementedShopServer }

func (s *Server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return nil, errors.New("printer jam") // want `as Unknown, unless an interceptor that is not in view maps it;`
}
