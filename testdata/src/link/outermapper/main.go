// Command outermapper maps errors in its outermost interceptor, around one that asks the service to authenticate.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errNotFound, errNoSession = errors.New("not found"), errors.New("no session")

func mapErrors(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	reply, err := handler(ctx, req)
	switch {
	case err == nil:
		return reply, nil
	case errors.Is(err, errNotFound):
		return nil, status.Error(codes.NotFound, "no such order")
	case errors.Is(err, errNoSession):
		return nil, status.Error(codes.Unauthenticated, "sign in")
	}
	return nil, status.Error(codes.Internal, "the server failed")
}

func authenticate(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	ctx, err := info.Server.(interface {
		AuthFuncOverride(context.Context, string) (context.Context, error)
	}).AuthFuncOverride(ctx, info.FullMethod)
	if err != nil {
		return nil, err
	}
	return handler(ctx, req)
}

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

type userKey struct{}

func (s *server) AuthFuncOverride(ctx context.Context, _ string) (context.Context, error) {
	users := metadata.ValueFromIncomingContext(ctx, "session")
	if len(users) == 0 {
		return nil, errNoSession
	}
	return context.WithValue(ctx, userKey{}, users[0]), nil
}

func (s *server) get(ctx context.Context, id string) error {
	err := s.db.QueryRowContext(ctx, "SELECT id FROM orders WHERE id = $1", id).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		return errNotFound
	}
	return err
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.get(ctx, req.Id); err != nil {
		return nil, fmt.Errorf("get: %v", err) // want `errNotFound.*pass it on.*use NotFound`
	}
	return &shopv1.Order{}, nil
}

func (s *server) Pay(ctx context.Context, _ *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if ctx.Value(userKey{}) == nil {
		return nil, status.Error(codes.Unauthenticated, "sign in")
	}
	return &shopv1.PayResponse{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.ChainUnaryInterceptor(mapErrors, authenticate)), &server{db: &sql.DB{}})
}
