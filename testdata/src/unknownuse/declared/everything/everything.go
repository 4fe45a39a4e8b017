// Package everything is checked with a declared translator that gives every error the right code.
package everything

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		return nil, err
	}
	return nil, errors.New("printer jam")
}
