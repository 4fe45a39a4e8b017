// Package table maps errors through a table.
package table

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var (
	errNoOrder = status.Error(codes.NotFound, "no such order")
	errTaken   = status.New(codes.AlreadyExists, "the order exists").Err()
	errStale   = errors.New("read the order again")
)

var public = map[error]error{
	orderdb.ErrNotFound:        errNoOrder,
	orderdb.ErrAlreadyExists:   errTaken,
	orderdb.ErrVersionConflict: errStale, // want `lostcode/table-entry`
	sql.ErrConnDone:            status.Error(codes.Unavailable, "the database is away"),
}

func toStatus(err error) error {
	if mapped, ok := public[err]; ok {
		return mapped
	}
	return status.Error(codes.Internal, "storage failed")
}

// No entry here is a status, so it is no table of statuses.
var internal = map[error]error{
	sql.ErrNoRows: orderdb.ErrNotFound,
	sql.ErrTxDone: orderdb.ErrVersionConflict,
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.db.Update(ctx, req.Id, req.Etag); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
