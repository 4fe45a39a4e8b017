// Package protochecked checks requests with protovalidate, in an interceptor.
package protochecked

import (
	"context"

	"buf.build/go/protovalidate"
	middleware "github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/protovalidate"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/signupv1"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct {
	signupv1.UnimplementedSignupServer
}

func (*server) CreateUser(_ context.Context, req *signupv1.CreateUserRequest) (*signupv1.User, error) {
	if req.GetName() == "" { // the name has a rule, so the interceptor has refused that already
		return nil, status.Error(codes.Internal, "name is required")
	}
	return &signupv1.User{}, store.Lock(req.GetName())
}

// NewServer serves the sign-up.
func NewServer() *grpc.Server {
	s := grpc.NewServer(grpc.UnaryInterceptor(middleware.UnaryServerInterceptor(protovalidate.GlobalValidator)))
	signupv1.RegisterSignupServer(s, &server{})
	return s
}
