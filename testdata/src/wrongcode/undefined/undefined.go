// Package undefined sends numbers that are no codes.
package undefined

import (
	"context"
	"errors"
	"net/http"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

type server struct {
	shopv1.UnimplementedShopServer
	jammed, empty bool
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if s.empty {
		return nil, status.Error(http.StatusNotFound, "no such order") // want `NotFound.*wrongcode/undefined-code`
	}
	if s.jammed {
		return nil, status.Errorf(codes.Code(17), "printer %d jammed", 2) // want `wrongcode/undefined-code`
	}
	return nil, status.Error(codes.Code(16), "sign in")
}

type connectServer struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *connectServer) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, connect.NewError(connect.Code(429), errors.New("slow down")) // want `ResourceExhausted.*wrongcode/undefined-code`
}
