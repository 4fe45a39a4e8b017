// Package invalid has failures whose cause only the message settles.
package invalid

import (
	"context"
	"os"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"k8s.io/apimachinery/pkg/labels"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

// probe calls a library function that is neither a parser nor a validator by its name.
func probe(label string) error {
	_, err := labels.NewRequirement(label, "exists", nil)
	return err
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := probe(req.Filter); err != nil {
		return nil, status.Error(codes.Internal, "invalid filter") // want `internaluse/`
	}
	if err := probe(req.PageToken); err != nil {
		return nil, status.Error(codes.Internal, "the probe failed")
	}
	// The same words, for what the server supplies and for what the disk says.
	if err := probe(os.Getenv("FILTER")); err != nil {
		return nil, status.Error(codes.Internal, "invalid filter")
	}
	if _, err := os.Stat(req.Filter); err != nil {
		return nil, status.Error(codes.Internal, "invalid filter")
	}
	return &shopv1.ListOrdersResponse{}, nil
}
