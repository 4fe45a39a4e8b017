// Package overwriteall replaces the status of whichever handler is behind it.
package overwriteall

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func Overwrite(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if err != nil {
		return nil, status.Error(codes.Internal, "the call failed") // want `lostcode/overwritten`
	}
	return resp, nil
}

func OverwritePlain(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if _, ok := status.FromError(err); !ok {
		return nil, status.Error(codes.Internal, "the call failed")
	}
	return resp, err
}
