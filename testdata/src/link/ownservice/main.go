// Command ownservice maps the errors of one service, which it tells by a pattern that is not followed.
package main

import (
	"context"
	"errors"
	"regexp"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var (
	errStopped = errors.New("the store has stopped")
	ours       = regexp.MustCompile(`^/shop\.`)
)

func translate(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	resp, err := next(ctx, req)
	switch {
	case err == nil || !ours.MatchString(info.FullMethod):
		return resp, err
	case errors.Is(err, errStopped):
		return nil, status.Error(codes.Canceled, "stopped")
	}
	return nil, status.Error(codes.Internal, "failed")
}

type server struct{ shopv1.UnimplementedShopServer }

// GetOrder's error may be Canceled, so nothing proves that it is Unknown.
func (s *server) GetOrder(context.Context, *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errStopped
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(translate)), &server{}) }
