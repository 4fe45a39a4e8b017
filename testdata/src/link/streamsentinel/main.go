// Command streamsentinel has a stream of its own on the client's side, which turns some messages into a sentinel.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

var errOnlyLog = errors.New("the message was a line of the log")

type logging struct{ grpc.ClientStream }

func (l logging) RecvMsg(message any) error {
	if err := l.ClientStream.RecvMsg(message); err != nil {
		return err
	}
	if order, ok := message.(*shopv1.Order); ok && order.Id == "" {
		return errOnlyLog
	}
	return nil
}

func withLog(ctx context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string, next grpc.Streamer, options ...grpc.CallOption) (grpc.ClientStream, error) {
	stream, err := next(ctx, desc, conn, method, options...)
	return logging{stream}, err
}

func watch(stream shopv1.Shop_WatchOrdersClient) error {
	for {
		if _, err := stream.Recv(); err != nil && !errors.Is(err, errOnlyLog) {
			return err
		}
	}
}

func main() {
	conn, _ := grpc.NewClient("shop", grpc.WithStreamInterceptor(withLog))
	stream, _ := shopv1.NewShopClient(conn).WatchOrders(context.Background(), &shopv1.ListOrdersRequest{})
	_ = watch(stream)
}
