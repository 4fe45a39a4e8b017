// Command predicates has an interceptor that maps only what a library's predicates recognise.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	apierrors "k8s.io/apimachinery/pkg/api/errors"

	"example.com/fixtures/src/shopv1"
)

func toStatus(err error) error {
	switch {
	case apierrors.IsNotFound(err):
		return status.Error(codes.NotFound, "no such order")
	case apierrors.IsAlreadyExists(err):
		return status.Error(codes.AlreadyExists, "the order exists")
	}
	return err
}

func translate(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	return resp, toStatus(err)
}

type server struct {
	shopv1.UnimplementedShopServer
	closed bool
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.closed {
		return nil, errors.New("the till is closed") // want `unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(translate)), &server{}) }
