// Package off is checked with the default settings, which leave errleak off.
package off

import (
	"context"
	"runtime/debug"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return nil, status.Errorf(codes.Unauthenticated, "%s is wrong\n%s", req.Password, debug.Stack())
}
