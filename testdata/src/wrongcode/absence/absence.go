// Package absence answers for entities that are not there, or are there already.
package absence

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	gogostatus "github.com/gogo/status"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type wrong struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	orders map[string]*shopv1.Order
	dir    string
}

func (s *wrong) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	var owner string
	err := s.db.SQL.QueryRowContext(ctx, "SELECT owner FROM orders WHERE id = ?", req.GetId()).Scan(&owner)
	if err == sql.ErrNoRows {
		return nil, status.Error(codes.Internal, "lookup failed") // want `NotFound.*wrongcode/not-found`
	}
	if err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &shopv1.Order{CustomerEmail: owner}, nil
}

func (s *wrong) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	_, err := os.ReadFile(filepath.Join(s.dir, req.Filter))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, status.Error(codes.Unavailable, "cannot open the view") // want `NotFound.*wrongcode/not-found`
	case err != nil:
		return nil, status.Error(codes.Internal, "cannot open the view")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *wrong) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	err := s.db.Insert(ctx, req.GetOrder().GetId())
	if errors.Is(err, orderdb.ErrAlreadyExists) {
		return nil, status.Error(codes.Internal, "insert failed") // want `AlreadyExists.*wrongcode/already-exists`
	}
	if err != nil {
		return nil, status.Error(codes.Internal, "insert failed")
	}
	return req.Order, nil
}

func (s *wrong) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, ok := s.orders[req.Id]; !ok {
		return nil, status.Errorf(codes.InvalidArgument, "order %s not found", req.Id) // want `NotFound.*wrongcode/not-found`
	}
	if err := os.Remove(filepath.Join(s.dir, req.Id)); os.IsNotExist(err) {
		return nil, status.Error(codes.Internal, "remove failed") // want `NotFound.*wrongcode/not-found`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *wrong) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.db.Find(ctx, req.OrderId); errors.Is(err, orderdb.ErrNotFound) {
		return nil, gogostatus.Error(codes.Internal, "lookup failed") // want `NotFound.*wrongcode/not-found`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func (s *wrong) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if _, err := s.db.Find(stream.Context(), req.Filter); err != nil {
		return status.Error(codes.Internal, "lookup failed") // want `NotFound.*wrongcode/unmapped`
	}
	return nil
}

func (s *wrong) ImportOrders(stream shopv1.Shop_ImportOrdersServer) error {
	order, err := stream.Recv()
	if err != nil {
		return err
	}
	if _, taken := s.orders[order.Id]; taken {
		return status.Errorf(codes.Internal, "order %s already exists", order.Id) // want `AlreadyExists.*wrongcode/already-exists`
	}
	if err := os.Mkdir(filepath.Join(s.dir, order.Id), 0o700); errors.Is(err, fs.ErrExist) {
		return status.Error(codes.Unavailable, "cannot file the order") // want `AlreadyExists.*wrongcode/already-exists`
	}
	return stream.SendAndClose(&shopv1.ImportOrdersResponse{})
}

type right struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	hashes map[string]string
	dir    string
}

func (s *right) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	row, err := s.db.Find(ctx, req.Id)
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	if err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &shopv1.Order{Id: row.ID}, nil
}

// The file is the server's own.
func (s *right) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := os.ReadFile(filepath.Join(s.dir, "index.json")); errors.Is(err, fs.ErrNotExist) {
		return nil, status.Error(codes.Internal, "the index does not exist")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

// What is absent is a prerequisite.
func (s *right) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.GetOrder().GetCustomerEmail()); errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.FailedPrecondition, "open an account first")
	}
	if err := s.db.Insert(ctx, req.GetOrder().GetId()); errors.Is(err, orderdb.ErrAlreadyExists) {
		return nil, status.Error(codes.AlreadyExists, "the order exists")
	}
	return req.Order, nil
}

func (s *right) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if _, ok := s.hashes[req.Username]; !ok {
		return nil, status.Error(codes.Unauthenticated, "unknown user")
	}
	return &shopv1.LoginResponse{}, nil
}
