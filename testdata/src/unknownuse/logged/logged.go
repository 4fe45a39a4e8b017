// Package logged installs an interceptor that reads errors and changes none.
package logged

import (
	"context"
	"errors"
	"log"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func logCalls(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if errors.Is(err, orderdb.ErrNotFound) {
		log.Println(info.FullMethod, status.Code(err))
	}
	return resp, err
}

func New(db *orderdb.DB) *grpc.Server {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(logCalls))
	shopv1.RegisterShopServer(s, &server{db: db})
	return s
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.Find(ctx, req.Id)
	return &shopv1.Order{}, err // want `unknownuse/plain-error`
}
