// Package protoinline checks requests with protovalidate, in the handler.
package protoinline

import (
	"context"

	"buf.build/go/protovalidate"
	"google.golang.org/grpc"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/signupv1"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct {
	signupv1.UnimplementedSignupServer
}

func (*server) CreateUser(_ context.Context, req *signupv1.CreateUserRequest) (*signupv1.User, error) {
	if err := protovalidate.Validate(req); err != nil {
		return nil, err // want `InvalidArgument.*unknownuse/plain-error`
	}
	return &signupv1.User{}, store.Lock(req.GetName())
}

// NewServer serves the sign-up.
func NewServer() *grpc.Server {
	s := grpc.NewServer()
	signupv1.RegisterSignupServer(s, &server{})
	return s
}
