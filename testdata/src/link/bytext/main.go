// Command bytext has a mapper that knows a sentinel by its text.
package main

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var db *sql.DB

func byText(err error) error {
	switch err.Error() {
	case sql.ErrNoRows.Error():
		return status.Error(codes.NotFound, "no such order")
	default:
		return status.Error(codes.Internal, "the server failed")
	}
}

func coded(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		err = inner
	}
	return byText(err)
}

func absent() error { return status.Error(codes.NotFound, "no such order") }

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := db.ExecContext(ctx, "DELETE FROM orders WHERE id = $1", req.Id); err != nil {
		return nil, coded(err)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := db.ExecContext(ctx, "UPDATE orders SET paid = true WHERE id = $1", req.OrderId); err != nil {
		return nil, absent() // want `wrongcode/server-fault`
	}
	return &shopv1.PayResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
