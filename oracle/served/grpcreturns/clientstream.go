package grpcreturns

import (
	"errors"
	"io"

	"example.com/fixtures/src/shopv1"
)

// ReturnsEOF returns a server that fails with the io.EOF that ends its client's stream.
func ReturnsEOF() shopv1.ShopServer { return &returnedEOF{} }

type returnedEOF struct{ shopv1.UnimplementedShopServer }

func (s *returnedEOF) ImportOrders(stream shopv1.Shop_ImportOrdersServer) error {
	if _, err := stream.Recv(); errors.Is(err, io.EOF) {
		return err
	}
	return stream.SendAndClose(&shopv1.ImportOrdersResponse{})
}
