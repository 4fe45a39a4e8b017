// Package okcode builds errors whose code is, or may be, OK.
package okcode

import (
	"context"
	"errors"

	gogostatus "github.com/gogo/status"
	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
	"example.com/fixtures/src/support/rpcerr"
)

type named struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	jammed bool
}

func (s *named) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, status.Error(codes.OK, "id is required") // want `okerror/ok-code`
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, status.Errorf(codes.OK, "vacuum: %v", err) // want `okerror/ok-code`
	}
	if s.jammed {
		return nil, status.New(codes.OK, "printer jam").Err() // want `okerror/ok-code`
	}
	return &shopv1.Order{}, nil
}

func (s *named) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, rpcerr.Because(err, "vacuum", codes.OK) // want `okerror/ok-code`
	}
	if s.jammed {
		return nil, gogostatus.Error(codes.OK, "printer jam") // want `okerror/ok-code`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *named) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if s.jammed {
		return status.Error(0, "printer jam") // want `okerror/ok-code`
	}
	return nil
}

// A status that is data may well be OK.
func itemResult() *spb.Status { return status.New(codes.OK, "imported").Proto() }

func succeeded(err error) bool { return status.Code(err) == codes.OK }

var byReason = map[string]codes.Code{"gone": codes.NotFound, "busy": codes.Unavailable}

type zero struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	reason string
}

func (s *zero) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.Find(ctx, req.Id)
	if err == nil {
		return &shopv1.Order{}, nil
	}

	var code codes.Code
	switch {
	case errors.Is(err, orderdb.ErrNotFound):
		code = codes.NotFound
	case errors.Is(err, context.Canceled):
		code = codes.Canceled
	}
	return nil, status.Error(code, "lookup failed") // want `okerror/zero-code`
}

func (s *zero) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	return nil, status.Error(byReason[s.reason], "listing failed") // want `okerror/zero-code`
}

func codeFor(err error) (code codes.Code) {
	if errors.Is(err, orderdb.ErrAlreadyExists) {
		code = codes.AlreadyExists
	}
	return code
}

func (s *zero) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.db.Insert(ctx, req.GetOrder().GetId()); err != nil {
		return nil, status.Error(codeFor(err), "insert failed") // want `okerror/(zero|ok)-code`
	}
	return req.Order, nil
}

func (s *zero) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	code, known := byReason[s.reason]
	if !known {
		code = codes.Internal
	}
	return nil, status.Error(code, "delete failed")
}

func (s *zero) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	var code codes.Code
	if s.reason == "busy" {
		code = codes.Unavailable
	} else {
		code = codes.Internal
	}
	return nil, status.Error(code, "payment failed")
}

func (s *zero) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	var code codes.Code
	if s.reason == "busy" {
		code = codes.Unavailable
	}
	if code != codes.OK {
		return nil, status.Error(code, "login failed")
	}
	return &shopv1.LoginResponse{}, nil
}

func (s *zero) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if code, known := byReason[s.reason]; known {
		return status.Error(code, "watch failed")
	}
	return nil
}
