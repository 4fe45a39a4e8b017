// Package converted turns errors into statuses with the status package's own conversions.
package converted

import (
	"context"
	"log"
	"os"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
	"example.com/fixtures/src/support/stock"
)

type server struct {
	shopv1.UnimplementedShopServer
	db       *orderdb.DB
	shelf    *stock.Shelf
	upstream shopv1.ShopClient
	hook     func() error
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, status.Convert(err).Err() // want `unknownuse/converted`
	}
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := ctx.Err(); err != nil {
		return nil, status.Error(status.Code(err), "listing stopped") // want `unknownuse/converted`
	}
	if _, err := os.ReadDir("/var/spool/shop"); err != nil {
		return nil, status.Errorf(status.Code(err), "spool: %v", err) // want `unknownuse/converted`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := os.Stat("/var/spool/shop"); err != nil {
		return nil, status.FromContextError(err).Err() // want `unknownuse/converted`
	}
	<-ctx.Done()
	return nil, status.Convert(ctx.Err()).Err() // want `unknownuse/converted`
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	<-ctx.Done()
	return nil, status.FromContextError(ctx.Err()).Err()
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	paid, err := s.upstream.Pay(ctx, req)
	if err != nil {
		return nil, status.Errorf(status.Code(err), "upstream: %s", status.Convert(err).Message())
	}
	if err := s.shelf.Reserve("receipt-paper"); err != nil {
		return nil, status.Convert(err).Err()
	}
	return paid, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := s.hook(); err != nil {
		return nil, status.Convert(err).Err()
	}
	err := s.db.Vacuum(ctx)
	log.Println("vacuum:", status.Code(err))
	if st, ok := status.FromError(err); ok {
		return &shopv1.LoginResponse{}, st.Err()
	}
	return nil, status.Error(codes.Internal, "login failed")
}
