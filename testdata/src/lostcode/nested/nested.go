// Package nested has a mapper that leaves some errors to helpers of its own.
package nested

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type refusal struct{ final bool }

func (*refusal) Error() string { return "refused" }

func ofRefusal(r *refusal) error {
	if r.final {
		return status.Error(codes.PermissionDenied, "refused")
	}
	return status.Error(codes.ResourceExhausted, "slow down")
}

type overload struct{}

func (*overload) Error() string { return "overload" }

func ofOverload() error { return status.Error(codes.Unavailable, "try later") }

func toStatus(err error) error {
	var r *refusal
	if errors.As(err, &r) {
		return ofRefusal(r)
	}
	var o *overload
	if errors.As(err, &o) {
		return ofOverload()
	}
	return status.Error(codes.Internal, "the server failed")
}

type server struct {
	shopv1.UnimplementedShopServer
	jammed bool
}

func (s *server) print() error {
	if s.jammed {
		return toStatus(errors.New("printer jam"))
	}
	return nil
}

func (s *server) admit() error {
	if s.jammed {
		return toStatus(&overload{})
	}
	return nil
}

// The error is of neither type, so the helpers' codes are not there to be lost.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.print(); err != nil {
		return nil, status.Error(codes.Internal, "no receipt")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := s.admit(); err != nil {
		return nil, status.Error(codes.Internal, "no session") // want `lostcode/overwritten`
	}
	return &shopv1.LoginResponse{}, nil
}
