// Package validators answers a validator's refusal with a server fault.
package validators

import (
	"context"
	"errors"

	"buf.build/go/protovalidate"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/valid"
)

type server struct {
	shopv1.UnimplementedShopServer
	validator protovalidate.Validator
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := valid.Order(req.GetOrder()); err != nil {
		return nil, status.Errorf(codes.Internal, "create: %v", err) // want `InvalidArgument.*internaluse/validator`
	}
	return req.Order, nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := protovalidate.Validate(req); err != nil {
		return nil, status.Error(codes.Internal, err.Error()) // want `InvalidArgument.*internaluse/validator`
	}
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.validator.Validate(req); err != nil {
		return nil, status.Error(codes.Internal, err.Error()) // want `InvalidArgument.*internaluse/validator`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

type charge struct{ cents int64 }

func (c charge) Validate() error {
	if c.cents <= 0 {
		return errors.New("nothing to charge")
	}
	return nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	c := charge{cents: req.AmountCents}
	if err := c.Validate(); err != nil {
		return nil, status.Error(codes.Internal, err.Error()) // want `InvalidArgument.*internaluse/validator`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func (s *server) ImportOrders(stream shopv1.Shop_ImportOrdersServer) error {
	order, err := stream.Recv()
	if err != nil {
		return err
	}
	for _, item := range order.Items {
		if err := valid.Item(item); err != nil {
			return status.Error(codes.Internal, "import") // want `InvalidArgument.*internaluse/validator`
		}
	}
	return stream.SendAndClose(&shopv1.ImportOrdersResponse{})
}

func Validate(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	if message, ok := req.(interface{ Validate() error }); ok {
		if err := message.Validate(); err != nil {
			return nil, status.Error(codes.Internal, err.Error()) // want `InvalidArgument.*internaluse/validator`
		}
	}
	return handler(ctx, req)
}
