// Package flattenall keeps only the text of any handler's status, with no translator in sight to restore it.
package flattenall

import (
	"context"
	"fmt"

	"google.golang.org/grpc"
)

func Flatten(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if err != nil {
		return nil, fmt.Errorf("%s: %v", info.FullMethod, err) // want `lostcode/flattened`
	}
	return resp, nil
}

func Wrap(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", info.FullMethod, err)
	}
	return resp, nil
}
