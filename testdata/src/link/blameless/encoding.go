package main

import (
	"context"
	"encoding/json"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type encoding struct {
	shopv1.UnimplementedShopServer
	row orderdb.Row
}

func (s *encoding) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	document, err := json.Marshal(s.row)
	if err != nil {
		return nil, err
	}
	return &shopv1.Order{Metadata: document}, nil
}

func (s *encoding) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := json.Unmarshal(s.row.Document, &s.row); err != nil {
		return nil, err // want `unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}
