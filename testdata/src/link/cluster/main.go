// Command cluster asks Kubernetes for the objects that its requests name.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"k8s.io/client-go/dynamic"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	orders dynamic.ResourceInterface
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.orders.Get(ctx, "prices", metav1.GetOptions{}); err != nil {
		return nil, status.Error(codes.Internal, "the cluster failed")
	}
	if _, err := s.orders.Get(ctx, req.Id, metav1.GetOptions{}); err != nil {
		return nil, status.Error(codes.Internal, "the cluster failed") // want `not-found error.*use NotFound.*wrongcode/unmapped`
	}
	return &shopv1.Order{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.orders.Get(ctx, req.OrderId, metav1.GetOptions{}); err != nil && !apierrors.IsNotFound(err) {
		return nil, status.Error(codes.Internal, "the cluster failed")
	}
	return &shopv1.PayResponse{}, nil
}

// Only the name says whose object it is.
func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.orders.Get(ctx, "prices", metav1.GetOptions{ResourceVersion: req.Etag}); err != nil {
		return nil, status.Error(codes.Internal, "the cluster failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func main() {
	orders := dynamic.NewForConfigOrDie(nil).Resource(schema.GroupVersionResource{Resource: "orders"})
	shopv1.RegisterShopServer(grpc.NewServer(), &server{orders: orders})
}
