// Command codemapper picks a code with a mapper, and builds the status from the error's text.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type refusal struct{ cause error }

func (r *refusal) Error() string { return fmt.Sprint(r.cause) }

func codeOf(err error) codes.Code {
	if _, ok := errors.AsType[*refusal](err); ok {
		return codes.InvalidArgument
	}
	return codes.Internal
}

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *server) pay(ctx context.Context, id string) error {
	var due int
	if err := s.db.QueryRowContext(ctx, "SELECT due FROM orders WHERE id = $1", id).Scan(&due); err != nil {
		return &refusal{errors.New("no order to pay")} // want `server's own failure.*turns into InvalidArgument.*wrongcode/server-fault`
	}
	_, err := s.db.ExecContext(ctx, "UPDATE orders SET due = 0 WHERE id = $1", id)
	return err
}

// The missing row becomes a refusal, so it is not among the errors that fall to Internal.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.pay(ctx, req.OrderId); err != nil {
		return nil, status.Error(codeOf(err), err.Error())
	}
	return &shopv1.PayResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{db: &sql.DB{}}) }
