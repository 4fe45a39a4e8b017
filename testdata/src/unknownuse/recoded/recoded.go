// Package recoded converts a plain error, and edits the status as a message.
package recoded

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		message := status.Convert(err).Proto() // want `unknownuse/converted`
		message.Message = "the till is closed"
		return nil, status.FromProto(message).Err()
	}
	return &shopv1.PayResponse{}, nil
}

// The Unknown of the conversion is replaced before anyone sees it.
func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		message := status.Convert(err).Proto()
		message.Code = int32(codes.Internal)
		return nil, status.FromProto(message).Err()
	}
	return &shopv1.LoginResponse{}, nil
}
