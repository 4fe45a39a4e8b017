// Package flattened turns statuses into text.
package flattened

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"

	gogostatus "github.com/gogo/status"
	pkgerrors "github.com/pkg/errors"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
	"example.com/fixtures/src/support/stock"
)

type server struct {
	shopv1.UnimplementedShopServer
	shelf    *stock.Shelf
	upstream shopv1.ShopClient
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.shelf.Count(req.Id); err != nil {
		return nil, fmt.Errorf("count: %v", err) // want `NotFound.*lostcode/flattened`
	}
	// Reserve counts too, but the product has just been found.
	if err := s.shelf.Reserve(req.Id); err != nil {
		return nil, fmt.Errorf("reserve %s: %s", req.Id, err) // want `text of FailedPrecondition from.*lostcode/flattened`
	}
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := s.shelf.Count(req.Filter); err != nil {
		return nil, errors.New("count: " + err.Error()) // want `NotFound.*lostcode/flattened`
	}
	if err := s.shelf.Reserve(req.Filter); err != nil {
		return nil, errors.New(status.Convert(err).Message()) // want `FailedPrecondition.*lostcode/flattened`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) reserveAll(items []*shopv1.Item) error {
	for _, item := range items {
		if err := s.shelf.Reserve(item.Sku); err != nil {
			return pkgerrors.Errorf("reserve: %v", err) // want `FailedPrecondition.*lostcode/flattened`
		}
	}
	return nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.reserveAll(req.GetOrder().GetItems()); err != nil {
		return nil, fmt.Errorf("create: %w", err)
	}
	return req.Order, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	paid, err := s.upstream.Pay(ctx, req)
	if err != nil {
		return nil, fmt.Errorf("upstream: %v", err) // want `lostcode/flattened`
	}
	return paid, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (resp *shopv1.DeleteOrderResponse, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("delete: %v", err) // want `NotFound.*lostcode/flattened`
		}
	}()
	_, err = s.shelf.Count(req.Id)
	return &shopv1.DeleteOrderResponse{}, err
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	feed, err := s.upstream.WatchOrders(stream.Context(), req)
	if err != nil {
		return err
	}
	for {
		order, err := feed.Recv()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return fmt.Errorf("feed: %+v", err) // want `lostcode/flattened`
		}
		if err := stream.Send(order); err != nil {
			return err
		}
	}
}

var errDenied = gogostatus.Error(codes.PermissionDenied, "staff only")

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return nil, fmt.Errorf("login: %v", errDenied) // want `PermissionDenied.*lostcode/flattened`
}

type kept struct {
	shopv1.UnimplementedShopServer
	shelf *stock.Shelf
	db    *orderdb.DB
}

func (s *kept) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.shelf.Count(req.Id); err != nil {
		log.Printf("count: %v", err)
		return nil, fmt.Errorf("count: %w", err)
	}
	if err := s.shelf.Reserve(req.Id); err != nil {
		return nil, errors.Join(errors.New("reserve"), pkgerrors.WithStack(err))
	}
	return &shopv1.Order{}, nil
}

func (s *kept) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.shelf.Reserve(req.Filter); err != nil {
		st := status.Convert(err)
		return nil, status.Errorf(st.Code(), "reserve: %s", st.Message())
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, fmt.Errorf("there was no code to lose: %v", err)
	}
	return &shopv1.ListOrdersResponse{}, nil
}

// No handler returns this.
func report(ctx context.Context, client shopv1.ShopClient) error {
	if _, err := client.ListOrders(ctx, &shopv1.ListOrdersRequest{}); err != nil {
		return fmt.Errorf("list: %v", err)
	}
	return nil
}
