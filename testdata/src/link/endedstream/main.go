// Command endedstream deals with the end of a call before it gives up the status of its stream.
package main

import (
	"context"
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream grpc.ServerStreamingServer[shopv1.Order]) error {
	ctx := stream.Context()
	if err := stream.Send(&shopv1.Order{}); err != nil {
		if ctx.Err() != nil {
			return ended(ctx)
		}
		return fmt.Errorf("first order: %v", err) // want `unknownuse/plain-error`
	}
	// The call may end after this test.
	if ctx.Err() != nil {
		return ended(ctx)
	}
	if err := stream.Send(&shopv1.Order{}); err != nil {
		return fmt.Errorf("second order: %v", err) // want `lostcode/flattened`
	}
	return nil
}

func ended(ctx context.Context) error { return status.FromContextError(ctx.Err()).Err() }

func record(srv any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, next grpc.StreamHandler) error {
	err := next(srv, stream)
	fmt.Println(status.Code(err))
	return err
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(grpc.StreamInterceptor(record)), &server{}) }
