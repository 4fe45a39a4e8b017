// Command textchain has an interceptor, and a handler, that pick codes by an error's text.
package main

import (
	"context"
	"errors"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func byText(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	reply, err := handler(ctx, req)
	if _, hasCode := status.FromError(err); hasCode {
		return reply, err
	}
	if strings.Contains(err.Error(), "not found") {
		return nil, status.Error(codes.NotFound, err.Error())
	}
	return nil, status.Error(codes.Internal, "the server failed")
}

func check(id string) error {
	if id == "" {
		return errors.New("id is required")
	}
	return nil
}

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, check(req.Id)
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := check(req.OrderId); err != nil {
		if strings.HasSuffix(err.Error(), "required") {
			return nil, status.Error(codes.InvalidArgument, err.Error())
		}
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) DeleteOrder(context.Context, *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return nil, status.Error(codes.Unimplemented, "orders stay")
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(byText)), &server{}) }
