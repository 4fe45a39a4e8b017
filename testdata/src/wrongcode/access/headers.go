package access

import (
	"context"
	"errors"

	"connectrpc.com/connect"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

func RequireKey(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	md, _ := metadata.FromIncomingContext(ctx)
	if keys := md.Get("x-api-key"); len(keys) == 0 || keys[0] == "" {
		return nil, status.Error(codes.PermissionDenied, "refused") // want `Unauthenticated.*wrongcode/unauthenticated`
	}
	return handler(ctx, req)
}

// This header is no credential.
func RequireRegion(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	md, _ := metadata.FromIncomingContext(ctx)
	if len(md.Get("x-region")) == 0 {
		return nil, status.Error(codes.InvalidArgument, "name a region")
	}
	return handler(ctx, req)
}

type connectServer struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *connectServer) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if req.Header().Get("Authorization") == "" {
		return nil, connect.NewError(connect.CodePermissionDenied, errors.New("refused")) // want `Unauthenticated.*wrongcode/unauthenticated`
	}
	return connect.NewResponse(&shopv1.Order{}), nil
}
