// Package strangers has a mapper that asks a library about each error.
package strangers

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	apierrors "k8s.io/apimachinery/pkg/api/errors"

	"example.com/fixtures/src/shopv1"
)

func toStatus(err error) error {
	if apierrors.IsResourceExpired(err) {
		return status.Error(codes.FailedPrecondition, "renew the lease")
	}
	return err
}

type server struct{ shopv1.UnimplementedShopServer }

// The library knows nothing of this error, so it gets through.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return nil, toStatus(errors.New("printer jam")) // want `unknownuse/plain-error`
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return nil, toStatus(apierrors.NewResourceExpired("the lease ran out"))
}
