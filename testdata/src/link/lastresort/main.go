// Command lastresort blames the caller for a store's outage without a branch that says so.
package main

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"gorm.io/gorm"

	"example.com/fixtures/src/shopv1"
)

var (
	db  *sql.DB
	orm *gorm.DB
)

func find(ctx context.Context, id string) (*shopv1.Order, error) {
	order := &shopv1.Order{}
	if err := db.QueryRowContext(ctx, "SELECT etag FROM orders WHERE id = $1", id).Scan(&order.Etag); err != nil {
		return nil, err
	}
	return order, nil
}

func toStatus(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(codes.InvalidArgument, err.Error()) // want `toStatus answers the server's own failure.*wrongcode/server-fault`
}

func translate(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	response, err := next(ctx, req)
	if _, ok := status.FromError(err); ok {
		return response, err
	}
	return nil, intercepted(err)
}

func intercepted(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(codes.FailedPrecondition, err.Error()) // want `intercepted answers the server's own failure \(sql.Row.Scan.*wrongcode/server-fault`
}

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err := find(ctx, req.Id)
	if err != nil {
		return nil, toStatus(err)
	}
	return order, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	_, err := find(ctx, req.Filter)
	return &shopv1.ListOrdersResponse{}, err
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if order, _ := find(ctx, req.OrderId); order == nil {
		return nil, status.Error(codes.NotFound, "no such order") // want `does not test that error first.*wrongcode/server-fault`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if orm.Delete(&shopv1.Order{}, "id = ?", req.Id).RowsAffected == 0 {
		return nil, status.Error(codes.NotFound, "no such order") // want `does not test that error first.*wrongcode/server-fault`
	}
	result := orm.Delete(&shopv1.Order{}, "etag = ?", req.Etag)
	if result.Error != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	if result.RowsAffected == 0 {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	order, err := find(ctx, req.Username)
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	if order == nil {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &shopv1.LoginResponse{}, nil
}

func exists(ctx context.Context, id string) (found bool, err error) {
	return found, db.QueryRowContext(ctx, "SELECT exists(SELECT 1 FROM orders WHERE id = $1)", id).Scan(&found)
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	found, err := exists(ctx, req.Order.Id)
	if err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	if !found {
		return nil, status.Error(codes.NotFound, "no such basket")
	}
	return req.Order, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(translate)), &server{}) }
