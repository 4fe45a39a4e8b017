// Command nestedinput hands its requests on inside other structs, and checks their fields one by one.
package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"database/sql"
	"errors"
	"io"
	"strconv"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

type key struct {
	id string
	at time.Time
}

type query struct {
	key   key
	limit int
}

func newQuery() *query { return &query{key: key{at: time.Now()}} }

func (q *query) withLimit(limit int32) *query { q.limit = int(limit); return q }

func (s *server) count(ctx context.Context) error {
	_, err := s.db.ExecContext(ctx, "UPDATE totals SET n = n + 1")
	return err
}

func (s *server) byKey(ctx context.Context, q query) error {
	if q.key.id == "" {
		return errors.New("id is required")
	}
	return s.count(ctx)
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.byKey(ctx, query{key: key{id: req.Id, at: time.Now()}}); err != nil {
		return nil, status.Error(codes.Internal, "the lookup failed") // want `a bad request.*internaluse/request-check`
	}
	return &shopv1.Order{}, nil
}

func (s *server) list(ctx context.Context, q *query) error {
	if q.limit < 0 {
		return errors.New("the limit must not be negative")
	}
	return s.count(ctx)
}

func parseToken(token string) (int, error) { return strconv.Atoi(token) }

// That the token has been checked says nothing of the size.
func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := parseToken(req.PageToken); err != nil {
		return nil, status.Error(codes.InvalidArgument, "page_token is malformed")
	}
	if err := s.list(ctx, newQuery().withLimit(req.PageSize)); err != nil {
		return nil, status.Error(codes.Internal, "the listing failed") // want `a bad request.*internaluse/request-check`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) store(ctx context.Context, content io.Reader) error {
	if _, err := io.ReadAll(content); err != nil {
		return err
	}
	return s.count(ctx)
}

// Bytes in memory can always be read.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.store(ctx, bytes.NewReader([]byte(req.OrderId))); err != nil {
		return nil, status.Error(codes.Internal, "the payment failed")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	unpacked, err := gzip.NewReader(bytes.NewReader([]byte(req.Etag)))
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, "etag is malformed")
	}
	if _, err := io.ReadAll(io.LimitReader(unpacked, 64)); err != nil {
		return nil, status.Error(codes.Internal, "the etag could not be read") // want `io.ReadAll rejects.*internaluse/request-parse`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
