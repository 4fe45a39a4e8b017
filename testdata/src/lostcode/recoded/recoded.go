// Package recoded edits a status as a message, and turns it back into an error.
package recoded

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	orders map[string]*shopv1.Order
}

func (s *server) find(id string) (*shopv1.Order, error) {
	order, ok := s.orders[id]
	if !ok {
		return nil, status.Errorf(codes.NotFound, "order %s not found", id)
	}
	return order, nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err := s.find(req.Id)
	if err != nil {
		message := status.Convert(err).Proto()
		message.Code = int32(codes.Internal) // want `NotFound.*lostcode/overwritten`
		return nil, status.FromProto(message).Err()
	}
	return order, nil
}

// New words leave the code as it was.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.find(req.OrderId); err != nil {
		message := status.Convert(err).Proto()
		message.Message = "nothing to pay for"
		return nil, status.FromProto(message).Err()
	}
	return &shopv1.PayResponse{}, nil
}
