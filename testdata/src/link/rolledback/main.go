// Command rolledback loses failures in clean-ups, behind an interceptor that is only given statuses.
package main

import (
	"context"
	"database/sql"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var db *sql.DB

func inTransaction(tx *sql.Tx, work func() error) error {
	if err := work(); err != nil {
		return tx.Rollback() // want `okerror/cleared-error`
	}
	return tx.Commit()
}

func erase(tx *sql.Tx, id string) (err error) {
	defer func() {
		if err != nil {
			err = tx.Rollback() // want `okerror/cleared-error`
			return
		}
		err = tx.Commit()
	}()
	_, err = tx.Exec("DELETE FROM orders WHERE id = $1", id)
	return err
}

func touch(tx *sql.Tx) (err error) {
	defer func() { err = tx.Commit() }()
	return nil
}

func pay(req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := db.Exec("UPDATE orders SET paid = true WHERE id = $1", req.OrderId); err != nil {
		return &shopv1.PayResponse{Error: err.Error()}, nil // want `okerror/failure-in-response`
	}
	return &shopv1.PayResponse{}, nil
}

func normalise(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	response, err := next(ctx, req)
	return response, status.Convert(err).Err()
}

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	tx, err := db.Begin()
	if err == nil {
		err = inTransaction(tx, func() error { return erase(tx, req.Id) })
	}
	if err == nil {
		err = touch(tx)
	}
	if err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return pay(req)
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(normalise)), &server{}) }
