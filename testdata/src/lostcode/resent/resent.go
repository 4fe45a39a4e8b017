// Package resent gives the error of its own stream a new code.
package resent

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func (*server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if err := stream.Send(&shopv1.Order{}); err != nil {
		return status.Error(codes.Aborted, "send failed") // want `lostcode/overwritten`
	}
	if err := stream.Send(&shopv1.Order{}); err != nil {
		return status.Error(codes.Unavailable, "send failed")
	}
	return stream.Send(&shopv1.Order{})
}
