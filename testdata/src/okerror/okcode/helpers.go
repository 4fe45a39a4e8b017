package okcode

import (
	"context"
	"errors"

	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func codeOrOK(err error) codes.Code {
	switch {
	case err == nil:
		return codes.OK
	case errors.Is(err, orderdb.ErrNotFound):
		return codes.NotFound
	}
	return codes.Internal
}

type helpers struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	jammed bool
}

// The helper's OK is for nil, which it is not given.
func (s *helpers) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		return nil, status.Error(codeOrOK(err), "lookup failed")
	}
	return &shopv1.Order{}, nil
}

func (s *helpers) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, status.FromProto(&spb.Status{Message: "vacuum failed"}).Err() // want `okerror/(zero|ok)-code`
	}
	if s.jammed {
		return nil, status.FromProto(&spb.Status{Code: int32(codes.Internal), Message: "printer jam"}).Err()
	}
	return &shopv1.PayResponse{Success: true}, nil
}
