package leaks

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func codeOf(err error) codes.Code {
	if errors.Is(err, sql.ErrConnDone) {
		return codes.Unavailable
	}
	return codes.Internal
}

type chosen struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

// The finding is where the message is written, not where the code is picked.
func (s *chosen) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.db.PingContext(ctx); err != nil {
		return nil, status.Error(codeOf(err), err.Error()) // want `errleak/internal-error`
	}
	return &shopv1.Order{}, nil
}
