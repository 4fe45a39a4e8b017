// Package streams sends on and receives from a client's streams.
package streams

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

func upload(ctx context.Context, shop shopv1.ShopClient, orders []*shopv1.Order) error {
	stream, err := shop.ImportOrders(ctx)
	if err != nil {
		return err
	}
	for _, order := range orders {
		if err := stream.Send(order); err != nil {
			return fmt.Errorf("upload: %w", err) // want `clientcheck/send-eof`
		}
	}
	_, err = stream.CloseAndRecv()
	return err
}

func uploadOverConnect(ctx context.Context, shop shopv1connect.ShopClient, order *shopv1.Order) error {
	stream := shop.ImportOrders(ctx)
	if err := stream.Send(order); err != nil {
		return err // want `clientcheck/send-eof`
	}
	_, err := stream.CloseAndReceive()
	return err
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) }

func uploadUntilEnd(ctx context.Context, shop shopv1.ShopClient, order *shopv1.Order) error {
	stream, err := shop.ImportOrders(ctx)
	if err != nil {
		return err
	}
	if err := stream.Send(order); err != nil && !isEnd(err) {
		return err
	}
	_, err = stream.CloseAndRecv()
	return err
}

func uploadAndAsk(ctx context.Context, shop shopv1.ShopClient, order *shopv1.Order) error {
	stream, err := shop.ImportOrders(ctx)
	if err != nil {
		return err
	}
	if err := stream.Send(order); err != nil {
		return errors.Join(err, stream.RecvMsg(nil))
	}
	_, err = stream.CloseAndRecv()
	return err
}

// Another goroutine gets the status.
func exchange(ctx context.Context, shop shopv1.ShopClient, order *shopv1.Order, ended chan<- error) error {
	stream, err := shop.SyncOrders(ctx)
	if err != nil {
		return err
	}
	go func() {
		_, err := stream.Recv()
		ended <- err
	}()
	return stream.Send(order)
}

// The caller has the stream, and can receive.
func sendOne(stream shopv1.Shop_ImportOrdersClient, order *shopv1.Order) error {
	return stream.Send(order)
}

func all(feed shopv1.Shop_WatchOrdersClient) (orders []*shopv1.Order, _ error) {
	for {
		order, err := feed.Recv()
		if err != nil { // want `clientcheck/recv-error`
			break
		}
		orders = append(orders, order)
	}
	return orders, nil
}

func allLogged(feed shopv1.Shop_WatchOrdersClient) (orders []*shopv1.Order, _ error) {
	for {
		order, err := feed.Recv()
		if err != nil { // want `clientcheck/recv-error`
			log.Printf("the feed ended: %v", err)
			return orders, nil
		}
		orders = append(orders, order)
	}
}

func allOrError(feed shopv1.Shop_WatchOrdersClient) (orders []*shopv1.Order, _ error) {
	for {
		order, err := feed.Recv()
		if isEnd(err) || status.Code(err) == codes.Canceled {
			return orders, nil
		}
		if err != nil {
			return nil, err
		}
		orders = append(orders, order)
	}
}

func await(feed shopv1.Shop_WatchOrdersClient, id string) error {
	for {
		order, err := feed.Recv()
		if err != nil {
			return errors.New("the order never came")
		}
		if order.GetId() == id {
			return nil
		}
	}
}

func drain(feed shopv1.Shop_WatchOrdersClient) error {
	for {
		if _, err := feed.Recv(); err != nil {
			return nil
		}
	}
}

func allOverConnect(ctx context.Context, shop shopv1connect.ShopClient) (orders []*shopv1.Order, _ error) {
	feed, err := shop.WatchOrders(ctx, connect.NewRequest(&shopv1.ListOrdersRequest{}))
	if err != nil {
		return nil, err
	}
	for feed.Receive() { // want `check Err.*clientcheck/recv-error`
		orders = append(orders, feed.Msg())
	}
	return orders, nil
}

func allOrErrorOverConnect(ctx context.Context, shop shopv1connect.ShopClient) (orders []*shopv1.Order, _ error) {
	feed, err := shop.WatchOrders(ctx, connect.NewRequest(&shopv1.ListOrdersRequest{}))
	if err != nil {
		return nil, err
	}
	for feed.Receive() {
		orders = append(orders, feed.Msg())
	}
	return orders, feed.Err()
}

// The failure goes another way.
func count(feed shopv1.Shop_WatchOrdersClient, ended chan<- error) (size int, _ error) {
	for {
		order, err := feed.Recv()
		if err != nil {
			ended <- fmt.Errorf("count: %w", err)
			return size, nil
		}
		size += len(order.GetId())
	}
}
