// Package ownfault blames the caller for the server's storage.
package ownfault

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func decodeOrder(document []byte) (*shopv1.Order, error) {
	if len(document) < 2 {
		return nil, errors.New("the document is cut short")
	}
	return &shopv1.Order{Id: string(document[1:])}, nil
}

func encodeOrder(order *shopv1.Order) ([]byte, error) {
	if len(order.Id) > 255 {
		return nil, errors.New("the id does not fit")
	}
	return append([]byte{byte(len(order.Id))}, order.Id...), nil
}

type server struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	latest *shopv1.Order
	dir    string
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	row, err := s.db.Find(ctx, req.Id)
	if err != nil {
		return nil, status.Error(codes.NotFound, "no such order") // want `sql.Row.Scan.*Internal.*wrongcode/server-fault`
	}
	order, err := decodeOrder(row.Document)
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, "cannot read the order") // want `Internal.*wrongcode/server-fault`
	}
	return order, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	token, err := encodeOrder(s.latest)
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, "cannot mark the page") // want `Internal.*wrongcode/server-fault`
	}
	// These bytes are the caller's.
	if _, err := decodeOrder([]byte(req.PageToken)); err != nil {
		return nil, status.Error(codes.InvalidArgument, "cannot read the page token")
	}
	return &shopv1.ListOrdersResponse{NextPageToken: string(token)}, nil
}

// No content can make a write fail.
func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := os.WriteFile(filepath.Join(s.dir, "latest"), req.GetOrder().GetMetadata(), 0o600); err != nil {
		return nil, status.Error(codes.InvalidArgument, "cannot keep the metadata") // want `Internal.*wrongcode/server-fault`
	}
	return req.Order, nil
}
