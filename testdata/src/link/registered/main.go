// Command registered fills its table of codes at run time, so it is not known that an error is missing from it.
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

var (
	errNotFound = errors.New("not found")
	table       = map[error]codes.Code{}
)

func register(err error, code codes.Code) { table[err] = code }

func init() { register(errNotFound, codes.NotFound) }

func toStatus(err error) error {
	for known, code := range table {
		if errors.Is(err, known) {
			return status.Error(code, err.Error())
		}
	}
	return status.Error(codes.Internal, "the server failed")
}

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *server) get(ctx context.Context, id string) error {
	err := s.db.QueryRowContext(ctx, "SELECT id FROM orders WHERE id = $1", id).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		return errNotFound
	}
	return err
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.get(ctx, req.Id); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{db: &sql.DB{}}) }
