// Package explicit names codes.Unknown in every kind of constructor.
package explicit

import (
	"context"
	"errors"
	"log"

	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
	"example.com/fixtures/src/support/rpcerr"
)

type server struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	jammed bool
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.GetId() == "" {
		return nil, status.Error(codes.Unknown, "id is required") // want `InvalidArgument.*unknownuse/explicit`
	}
	row, err := s.db.Find(ctx, req.GetId())
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Errorf(codes.Unknown, "order %s", req.GetId()) // want `NotFound.*unknownuse/explicit`
	}
	if err != nil {
		return nil, status.New(codes.Unknown, "lookup failed").Err() // want `unknownuse/explicit`
	}
	return &shopv1.Order{Id: row.ID}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, status.Newf(codes.Unknown, "vacuum: %v", err).Err() // want `unknownuse/explicit`
	}
	if s.jammed {
		return nil, grpc.Errorf(codes.Unknown, "printer jam") // want `unknownuse/explicit`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if s.jammed {
		return nil, status.ErrorProto(&spb.Status{Code: int32(codes.Unknown), Message: "printer jam"}) // want `unknownuse/explicit`
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, rpcerr.Because(err, "vacuum", codes.Unknown) // want `unknownuse/explicit`
	}
	return req.GetOrder(), nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if s.jammed {
		return nil, rpcerr.Logged(ctx, codes.Unknown, "printer %d jammed", 2) // want `unknownuse/explicit`
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, &rpcerr.Coded{Code: codes.Unknown, Reason: "vacuum"} // want `unknownuse/explicit`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

const whatever = codes.Unknown

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.jammed {
		return nil, status.Error(whatever, "printer jam") // want `unknownuse/explicit`
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, status.Error(2, "vacuum") // want `unknownuse/explicit`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

var errJam = status.Error(codes.Unknown, "printer jam") // want `unknownuse/explicit`

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if s.jammed {
		return nil, errJam
	}
	return &shopv1.LoginResponse{}, nil
}

// Nobody calls this helper.
func shrug(step string) error {
	return status.Errorf(codes.Unknown, "%s went wrong", step) // want `unknownuse/explicit`
}

// Reading the code is no use of it.
func unclassified(err error) bool {
	switch status.Code(err) {
	case codes.Unknown, codes.Internal:
		return true
	}
	return status.Convert(err).Code() == codes.Unknown
}

var alerting = map[codes.Code]bool{codes.Unknown: true, codes.DataLoss: true}

func count(code codes.Code) { log.Println("finished with", code) }

func countUnknown() { count(codes.Unknown) }
