// Package state fails because of the server's state or the request's form.
package state

import (
	"context"
	"errors"
	"os"
	"sync/atomic"
	"time"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	"github.com/google/uuid"
	"golang.org/x/time/rate"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
	"example.com/fixtures/src/support/orderdb"
)

var errNotEmpty = errors.New("the basket is not empty")

type wrong struct {
	shopv1.UnimplementedShopServer
	db                    *orderdb.DB
	draining, maintenance atomic.Bool
	baskets               map[string][]*shopv1.Item
}

func (s *wrong) drop(id string) error {
	if len(s.baskets[id]) > 0 {
		return errNotEmpty
	}
	return nil
}

func (s *wrong) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.drop(req.Id); errors.Is(err, errNotEmpty) {
		return nil, status.Error(codes.Internal, "delete failed") // want `FailedPrecondition.*wrongcode/precondition`
	}
	if err := s.db.Update(ctx, req.Id, req.Etag); errors.Is(err, orderdb.ErrVersionConflict) {
		return nil, status.Error(codes.Internal, "update failed") // want `Aborted.*wrongcode/conflict`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *wrong) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, status.Error(codes.NotFound, "id is required") // want `InvalidArgument.*wrongcode/bad-request`
	}
	if _, err := uuid.Parse(req.Id); err != nil {
		return nil, status.Error(codes.FailedPrecondition, "cannot use the id") // want `InvalidArgument.*wrongcode/bad-request`
	}
	if s.draining.Load() {
		return nil, status.Error(codes.Internal, "the server is shutting down") // want `Unavailable.*wrongcode/unavailable`
	}
	if s.maintenance.Load() {
		return nil, status.Error(codes.PermissionDenied, "down for maintenance, try again later") // want `Unavailable.*wrongcode/unavailable`
	}
	return &shopv1.Order{}, nil
}

func (s *wrong) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.PageSize < 0 {
		return nil, status.Error(codes.Unavailable, "cannot page") // want `InvalidArgument.*wrongcode/bad-request`
	}
	if err := ctx.Err(); err != nil {
		return nil, status.Error(codes.Internal, "listing stopped") // want `(Canceled|DeadlineExceeded).*wrongcode/context`
	}
	if err := s.db.Vacuum(ctx); errors.Is(err, context.DeadlineExceeded) {
		return nil, status.Error(codes.Internal, "vacuum failed") // want `DeadlineExceeded.*wrongcode/context`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *wrong) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.SQL.BeginTx(ctx, nil); err != nil {
		return nil, status.Error(codes.InvalidArgument, "cannot begin") // want `Internal.*wrongcode/server-fault`
	}
	if _, err := os.ReadFile("/etc/shop/prices.json"); err != nil {
		return nil, status.Error(codes.InvalidArgument, "cannot price") // want `Internal.*wrongcode/server-fault`
	}
	return req.Order, nil
}

func (s *wrong) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return nil, status.Error(codes.Internal, "not implemented") // want `Unimplemented.*wrongcode/unimplemented`
}

func (s *wrong) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	select {
	case <-stream.Context().Done():
		return status.Error(codes.Internal, "the watch stopped") // want `(Canceled|DeadlineExceeded).*wrongcode/context`
	case <-time.After(time.Minute):
		return nil
	}
}

type right struct {
	shopv1.UnimplementedShopServer
	db       *orderdb.DB
	draining atomic.Bool
	upstream shopv1.ShopClient
}

func (s *right) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.PageSize > 1000 {
		return nil, status.Error(codes.OutOfRange, "page_size is too large")
	}
	if req.PageSize < 0 {
		return nil, status.Error(codes.InvalidArgument, "page_size must not be negative")
	}
	if req.Filter != "" {
		return nil, status.Error(codes.Unimplemented, "filters are not supported")
	}
	if s.draining.Load() {
		return nil, status.Error(codes.Unavailable, "the server is shutting down")
	}
	if ctx.Err() != nil {
		return nil, status.Error(codes.Canceled, "listing stopped")
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, status.Error(codes.Unavailable, "the database is away")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *right) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.db.Update(ctx, req.Id, req.Etag); errors.Is(err, orderdb.ErrVersionConflict) {
		return nil, status.Error(codes.FailedPrecondition, "etag mismatch")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *right) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.db.Update(ctx, req.OrderId, ""); errors.Is(err, orderdb.ErrVersionConflict) {
		return nil, status.Error(codes.Aborted, "version conflict")
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, status.Error(codes.Internal, "vacuum failed")
	}
	return &shopv1.PayResponse{Success: true}, nil
}

// These are internaluse's and unknownuse's.
func (s *right) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, status.Error(codes.Internal, "id is required")
	}
	if s.draining.Load() {
		return nil, status.Error(codes.Unknown, "the server is shutting down")
	}
	return &shopv1.Order{}, nil
}

type connectServer struct {
	shopv1connect.UnimplementedShopHandler
	db *orderdb.DB
}

func (s *connectServer) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if _, err := s.db.Find(ctx, req.Msg.Id); errors.Is(err, orderdb.ErrNotFound) {
		return nil, connect.NewError(connect.CodeInternal, err) // want `NotFound.*wrongcode/not-found`
	}
	return connect.NewResponse(&shopv1.Order{}), nil
}

type connect2Server struct {
	shopv1connect2.UnimplementedShopHandler
	limiter *rate.Limiter
}

func (s *connect2Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if !s.limiter.Allow() {
		return nil, connect2.NewError(connect2.CodeInternal, "too many requests") // want `ResourceExhausted.*wrongcode/resource-exhausted`
	}
	return &shopv1.Order{}, nil
}
