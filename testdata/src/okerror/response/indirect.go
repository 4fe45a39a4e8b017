package response

import (
	"context"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func declined(err error) *shopv1.PayResponse {
	return &shopv1.PayResponse{Error: err.Error()}
}

type helped struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *helped) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.db.Update(ctx, req.OrderId, ""); err != nil {
		return declined(err), nil // want `okerror/failure-in-response`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

type compared struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *compared) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	err := s.db.Update(ctx, req.OrderId, "")
	return &shopv1.PayResponse{Success: err == nil}, nil // want `okerror/failure-in-response`
}
