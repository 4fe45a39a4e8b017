// Package interceptors fails calls before and after their handlers.
package interceptors

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync/atomic"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
)

var jammed atomic.Bool

func Unary(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	if jammed.Load() {
		return nil, errors.New("printer jam") // want `unknownuse/plain-error`
	}
	return handler(ctx, req)
}

func Stream() grpc.StreamServerInterceptor {
	return func(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
		if _, ok := metadata.FromIncomingContext(stream.Context()); !ok {
			return fmt.Errorf("%s: no metadata", info.FullMethod) // want `unknownuse/plain-error`
		}
		return handler(srv, stream)
	}
}

type audit struct{ file *os.File }

func (a *audit) Intercept(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	if _, err := a.file.WriteString(info.FullMethod); err != nil {
		return nil, err // want `unknownuse/plain-error`
	}
	resp, err := handler(ctx, req)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", info.FullMethod, err)
	}
	return resp, nil
}

// A client interceptor's error stays in the client.
func Client(ctx context.Context, method string, req, reply any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, opts ...grpc.CallOption) error {
	if jammed.Load() {
		return errors.New("printer jam")
	}
	return invoke(ctx, method, req, reply, conn, opts...)
}
