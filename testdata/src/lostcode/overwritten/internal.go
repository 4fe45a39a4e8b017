package overwritten

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func checkRegion(region string) error {
	if region == "" {
		return status.Error(codes.InvalidArgument, "region is required")
	}
	return nil
}

func checkLicence(seats int) error {
	if seats == 0 {
		return status.Error(codes.FailedPrecondition, "buy a licence first")
	}
	return nil
}

func fromDriver(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return status.Error(codes.NotFound, "no such row")
	}
	return status.Error(codes.Internal, "storage failed")
}

// housekeeper hides codes that say nothing about the call.
type housekeeper struct {
	shopv1.UnimplementedShopServer
	db     *sql.DB
	region string
	seats  int
}

func (s *housekeeper) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := checkRegion(s.region); err != nil {
		return nil, status.Error(codes.Internal, "the server is misconfigured")
	}
	if err := checkLicence(s.seats); err != nil {
		return nil, status.Error(codes.Internal, "the server is misconfigured")
	}
	return &shopv1.Order{}, nil
}

// Here the same helper judges the request.
func (s *housekeeper) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := checkLicence(int(req.PageSize)); err != nil {
		return nil, status.Error(codes.Internal, "listing failed") // want `FailedPrecondition.*lostcode/overwritten`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *housekeeper) audit(ctx context.Context, id string) error {
	if _, err := s.db.ExecContext(ctx, "INSERT INTO audit (id) VALUES (?)", id); err != nil {
		return fromDriver(err)
	}
	return nil
}

// The mapper lists NotFound for every query, whether or not it can happen.
func (s *housekeeper) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.audit(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "audit failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func wait(ctx context.Context, ready <-chan bool) error {
	select {
	case <-ready:
		return nil
	case <-ctx.Done():
		return status.Error(codes.Canceled, "gave up")
	}
}

// A caller that has cancelled reads no answer.
func (s *housekeeper) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := wait(ctx, make(chan bool)); err != nil {
		return nil, status.Error(codes.Internal, "not ready")
	}
	return &shopv1.PayResponse{}, nil
}
