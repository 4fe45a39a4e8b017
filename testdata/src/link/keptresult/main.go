// Command keptresult keeps the result of a query in a variable.
package main

import (
	"context"
	"errors"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"gorm.io/gorm"

	"example.com/fixtures/src/shopv1"
)

type row struct {
	ID, Seed string
	Builtin  bool
}

type server struct {
	shopv1.UnimplementedShopServer
	db *gorm.DB
}

func (s *server) find(id string) (*row, error) {
	var found row
	if result := s.db.First(&found, "id = ?", id); result.Error != nil {
		return nil, result.Error
	}
	return &found, nil
}

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.find(req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `gorm.ErrRecordNotFound.*wrongcode/unmapped`
	}
	return &shopv1.Order{}, nil
}

func (s *server) findOrNew(ctx context.Context, id string) (*row, error) {
	var found row
	result := s.db.WithContext(ctx).First(&found, "id = ?", id)
	if result.Error != nil && !errors.Is(result.Error, gorm.ErrRecordNotFound) {
		return nil, result.Error
	}
	return &found, nil
}

func decrypt(seed string) error {
	if strings.HasPrefix(seed, "vault:") {
		return errors.New("vault is not implemented")
	}
	return nil
}

// Pay's caller has not asked for a vault.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	found, err := s.findOrNew(ctx, req.OrderId)
	if err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.PayResponse{}, decrypt(found.Seed) // want `give it the code of its cause.*unknownuse/plain-error`
}

func (s *server) drop(ctx context.Context, id string) error {
	found, err := s.findOrNew(ctx, id)
	if err != nil {
		return err
	}
	if found.Builtin {
		return errors.New("that one stays")
	}
	return nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, s.drop(ctx, req.Id) // want `for any other failure the code of its cause.*unknownuse/plain-error`
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
