package leaks

import (
	"context"
	"database/sql"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type loud struct{ text string }

func (e *loud) Error() string { return e.text }

type wordy struct{ cause error }

func (e wordy) Error() string { return "storage: " + e.cause.Error() }

type quiet struct{ cause error }

func (e *quiet) Error() string { return "storage failed" }
func (e *quiet) Unwrap() error { return e.cause }

type typed struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *typed) ping(ctx context.Context, wrap func(error) error) error {
	if err := s.db.PingContext(ctx); err != nil {
		return wrap(err)
	}
	return nil
}

func (s *typed) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.ping(ctx, func(err error) error { return &loud{err.Error()} }); err != nil {
		return nil, status.Error(codes.Internal, err.Error()) // want `errleak/internal-error`
	}
	if err := s.ping(ctx, func(err error) error { return wordy{err} }); err != nil {
		return nil, status.Error(codes.Internal, err.Error()) // want `errleak/internal-error`
	}
	if err := s.ping(ctx, func(err error) error { return &quiet{err} }); err != nil {
		return nil, status.Error(codes.Internal, err.Error())
	}
	return &shopv1.Order{}, nil
}
