// Package belowfallback has mistakes of callers that fall to Unknown, where Internal would be no better.
package belowfallback

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func spellOut(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	resp, err := next(ctx, req)
	if _, ok := status.FromError(err); !ok {
		err = status.Error(codes.Unknown, err.Error()) // want `unknownuse/`
	}
	return resp, err
}

func toStatus(err error) error {
	if errors.Is(err, orderdb.ErrVersionConflict) {
		return status.Error(codes.Aborted, "the order has changed")
	}
	return status.Error(codes.Unknown, "request failed") // want `unknownuse/mapper-fallback`
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.OrderId == "" {
		return nil, errors.New("order_id is required") // want `which belowfallback.spellOut turns into Unknown; use InvalidArgument`
	}
	return &shopv1.PayResponse{}, s.db.Vacuum(ctx)
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		return nil, toStatus(err) // want `a missing entity.*use NotFound \(unknownuse/explicit`
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.Order{}, nil
}

func Serve() {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(spellOut)), &server{})
}
