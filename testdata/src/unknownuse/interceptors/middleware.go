package interceptors

import (
	"context"
	"errors"
	"fmt"
	"os"

	grpc_auth "github.com/grpc-ecosystem/go-grpc-middleware/auth"
	grpc_recovery "github.com/grpc-ecosystem/go-grpc-middleware/recovery"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func authenticate(ctx context.Context) (context.Context, error) {
	token, err := auth.AuthFromMD(ctx, "bearer")
	if err != nil {
		return nil, err
	}
	if token != os.Getenv("SHOP_TOKEN") {
		return nil, errors.New("invalid auth token") // want `Unauthenticated.*unknownuse/plain-error`
	}
	return ctx, nil
}

// The same signature, but no middleware is given it.
func withTenant(ctx context.Context) (context.Context, error) { return nil, errors.New("no tenant") }

func Middleware() []grpc.UnaryServerInterceptor {
	return []grpc.UnaryServerInterceptor{
		auth.UnaryServerInterceptor(authenticate),
		recovery.UnaryServerInterceptor(recovery.WithRecoveryHandler(func(p any) error {
			return fmt.Errorf("panic: %v", p) // want `unknownuse/plain-error`
		})),
		recovery.UnaryServerInterceptor(recovery.WithRecoveryHandlerContext(func(context.Context, any) error {
			return status.Error(codes.Internal, "the server failed")
		})),
		grpc_auth.UnaryServerInterceptor(func(ctx context.Context) (context.Context, error) {
			if _, err := grpc_auth.AuthFromMD(ctx, "basic"); err != nil {
				return nil, err
			}
			return nil, errors.New("missing credentials") // want `Unauthenticated.*unknownuse/plain-error`
		}),
		grpc_recovery.UnaryServerInterceptor(grpc_recovery.WithRecoveryHandler(func(any) error {
			return errors.New("the server failed") // want `unknownuse/plain-error`
		})),
	}
}
