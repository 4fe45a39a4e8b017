// Command longpassword hashes passwords with bcrypt, which refuses those of over 72 bytes.
package main

import (
	"context"
	"errors"

	"golang.org/x/crypto/bcrypt"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if len(req.Password) < 8 {
		return nil, status.Error(codes.InvalidArgument, "the password is too short")
	}
	if _, err := bcrypt.GenerateFromPassword([]byte(req.Password), bcrypt.DefaultCost); err != nil {
		return nil, status.Error(codes.Internal, "hashing failed") // want `bcrypt.ErrPasswordTooLong.*use InvalidArgument.*wrongcode/unmapped`
	}
	return &shopv1.LoginResponse{}, nil
}

func checkPIN(pin string) error {
	if len(pin) > 64 {
		return errors.New("too long")
	}
	return nil
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := checkPIN(req.OrderId); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	if _, err := bcrypt.GenerateFromPassword([]byte(req.OrderId), bcrypt.DefaultCost); err != nil {
		return nil, status.Error(codes.Internal, "hashing failed")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := bcrypt.GenerateFromPassword([]byte(req.Id), bcrypt.DefaultCost)
	if errors.Is(err, bcrypt.ErrPasswordTooLong) {
		return nil, status.Error(codes.InvalidArgument, "the id is too long")
	} else if err != nil {
		return nil, status.Error(codes.Internal, "hashing failed")
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
