// Package unlikely has errors below a catch-all that are not the caller's, or that cannot happen there.
package unlikely

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errVersionConflict = errors.New("version conflict")

type server struct {
	shopv1.UnimplementedShopServer
	db     *sql.DB
	etags  map[string]string
	apiKey string
}

func (s *server) save(ctx context.Context, id, etag string) error {
	if s.etags[id] != etag {
		return errVersionConflict
	}
	return s.db.QueryRowContext(ctx, "UPDATE orders SET paid = 1 WHERE id = ? RETURNING etag", id).Scan(&etag)
}

// The version is the caller's. The row is there, since the handler has looked.
func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, ok := s.etags[req.Id]; !ok {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	if err := s.save(ctx, req.Id, req.Etag); err != nil {
		return nil, status.Error(codes.Internal, "not saved") // want `use Aborted \(wrongcode/unmapped`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) charge(ctx context.Context) error {
	if s.apiKey == "" {
		return errors.New("the api key is missing")
	}
	return s.db.PingContext(ctx)
}

// The version has just been read, and the credentials are the server's own.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	etag, ok := s.etags[req.OrderId]
	if !ok {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	if err := s.save(ctx, req.OrderId, etag); err != nil {
		return nil, status.Error(codes.Internal, "not saved")
	}
	if err := s.charge(ctx); err != nil {
		return nil, status.Error(codes.Internal, "not charged")
	}
	return &shopv1.PayResponse{}, nil
}
