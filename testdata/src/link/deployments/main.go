// Command deployments picks one of two implementations, of which one gives only statuses.
package main

import (
	"context"
	"errors"
	"os"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type archive interface{ Restore(id string) error }

type vault struct{ sealed bool }

func (v vault) Restore(string) error {
	if v.sealed {
		return status.Error(codes.Unavailable, "try again later")
	}
	return nil
}

type attic struct{}

func (attic) Restore(string) error { return errors.New("the ladder broke") }

type shredder interface{ Shred(id string) error }

type blades struct{}

func (blades) Shred(string) error { return errors.New("paper jam") }

type server struct {
	shopv1.UnimplementedShopServer
	archive  archive
	shredder shredder
}

// The environment can pick the implementation that gives no status.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, s.archive.Restore(req.Id) // want `attic.Restore.*unknownuse/plain-error`
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, s.shredder.Shred(req.Id) // want `unknownuse/plain-error`
}

func main() {
	shop := &server{archive: vault{}, shredder: blades{}}
	if os.Getenv("ARCHIVE") == "attic" {
		shop.archive = attic{}
	}
	shopv1.RegisterShopServer(grpc.NewServer(), shop)
}
