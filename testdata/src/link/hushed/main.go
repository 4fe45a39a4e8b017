// Command hushed answers failures with success.
package main

import (
	"context"
	"database/sql"
	"log"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	db     *sql.DB
	orders map[string]*shopv1.Order
}

func (s *server) release(ctx context.Context, id string) error {
	_, err := s.db.ExecContext(ctx, "DELETE FROM holds WHERE id = $1", id)
	return err
}

func (s *server) cached(ctx context.Context, id string) (*shopv1.Order, error) {
	if ctx.Err() != nil {
		return nil, status.FromContextError(ctx.Err()).Err()
	}
	return s.orders[id], nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.release(ctx, req.Etag); err != nil {
		log.Print(err)
		return &shopv1.DeleteOrderResponse{}, nil
	}
	if err := s.release(ctx, req.Id); err != nil {
		return &shopv1.DeleteOrderResponse{}, nil // want `the server's own failure.*with an empty response.*okerror/nil-error`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// Login does not tell who has an account.
func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	var blocked bool
	err := s.db.QueryRowContext(ctx, "SELECT blocked FROM users WHERE name = $1", req.Username).Scan(&blocked)
	if err != nil || blocked {
		return &shopv1.LoginResponse{}, nil
	}
	return &shopv1.LoginResponse{Token: "sent"}, nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err := s.cached(ctx, req.Id)
	if err != nil || order == nil {
		return nil, err // want `nil when the rest of the condition holds.*okerror/nil-error`
	}
	return order, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	_, err := s.db.ExecContext(ctx, "UPDATE orders SET paid = true WHERE id = $1", req.OrderId)
	if err == nil {
		return &shopv1.PayResponse{Success: true}, nil
	}
	return &shopv1.PayResponse{Error: err.Error()}, nil // want `okerror/failure-in-response`
}

func (s *server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.PageSize > 0 && req.PageSize <= 100 {
		return &shopv1.ListOrdersResponse{}, nil
	}
	return nil, status.Error(codes.Internal, "page_size must be from 1 to 100") // want `use InvalidArgument.*internaluse/request-check`
}

// renew has no failure behind its last call, although that is in the else of a test for one.
func (s *server) renew(ctx context.Context, id string) (found bool, _ error) {
	if order, err := s.cached(ctx, id); err == nil && order != nil {
		return true, nil
	} else if err != nil {
		return false, err
	}
	return false, s.release(ctx, id)
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if _, err := s.renew(stream.Context(), req.Filter); err != nil {
		return status.Error(codes.Internal, "the renewal failed") // want `wrongcode/context`
	}
	return nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
