// Package numbers sends numbers of its own as codes.
package numbers

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

type refusal struct{ number uint32 }

func (*refusal) Error() string { return "refused" }

func SoldOut() error { return &refusal{20001} }

type relayed struct{ number uint32 }

func (*relayed) Error() string { return "relayed" }

func Invalid() error { return &relayed{uint32(codes.InvalidArgument)} }

func Send(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	resp, err := next(ctx, req)
	if own := (*refusal)(nil); errors.As(err, &own) {
		return nil, status.Error(codes.Code(own.number), "refused") // want `Code\(20001\).*wrongcode/undefined-code`
	}
	if own := (*relayed)(nil); errors.As(err, &own) {
		return nil, status.Error(codes.Code(own.number), "refused")
	}
	return resp, err
}
