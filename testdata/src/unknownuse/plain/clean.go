package plain

import (
	"context"
	"errors"
	"fmt"
	"io"

	pkgerrors "github.com/pkg/errors"
	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
	"example.com/fixtures/src/support/rpcerr"
	"example.com/fixtures/src/support/stock"
)

type coded struct {
	shopv1.UnimplementedShopServer
	db       *orderdb.DB
	shelf    *stock.Shelf
	upstream shopv1.ShopClient
}

func (s *coded) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s.upstream.GetOrder(ctx, req)
}

func (s *coded) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if ctx.Err() != nil {
		return nil, fmt.Errorf("list: %w", ctx.Err())
	}
	page, err := s.upstream.ListOrders(ctx, req)
	return page, pkgerrors.WithMessage(err, "upstream")
}

func (s *coded) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	for _, item := range req.GetOrder().GetItems() {
		if err := s.shelf.Reserve(item.Sku); err != nil {
			return nil, errors.Join(errJam, err)
		}
	}
	return req.Order, nil
}

func (s *coded) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if req.Id == "" {
		return nil, &rpcerr.Coded{Code: codes.InvalidArgument, Reason: "id is required"}
	}
	if err := s.shelf.Reserve(req.Id); err != nil {
		return nil, pkgerrors.Wrap(err, "reserve")
	}
	return nil, context.DeadlineExceeded
}

// The deferred function gives every error a code.
func (s *coded) Pay(ctx context.Context, req *shopv1.PayRequest) (resp *shopv1.PayResponse, err error) {
	defer func() {
		if err != nil {
			err = status.Error(codes.Internal, "payment failed")
		}
	}()
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, err
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func classify(err *error) {
	if _, ok := status.FromError(*err); !ok {
		*err = status.Error(codes.Internal, "login failed")
	}
}

func (s *coded) Login(ctx context.Context, req *shopv1.LoginRequest) (resp *shopv1.LoginResponse, err error) {
	defer classify(&err)
	return &shopv1.LoginResponse{}, s.db.Vacuum(ctx)
}

func (s *coded) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	feed, err := s.upstream.WatchOrders(stream.Context(), req)
	if err != nil {
		return err
	}
	for {
		order, err := feed.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := stream.Send(order); err != nil {
			return err
		}
	}
}

func (s *coded) SyncOrders(stream shopv1.Shop_SyncOrdersServer) error {
	var group errgroup.Group
	group.Go(func() error { return s.shelf.Reserve("gift-wrap") })
	group.Go(func() error { return stream.Context().Err() })
	return group.Wait()
}

// Only the context's error gets past the test.
func (s *coded) ImportOrders(stream shopv1.Shop_ImportOrdersServer) error {
	err := s.db.Vacuum(stream.Context())
	switch {
	case err == nil:
		return stream.SendAndClose(&shopv1.ImportOrdersResponse{})
	case errors.Is(err, context.Canceled):
		return err
	}
	return status.Error(codes.Internal, "import failed")
}

type finder interface {
	Find(id string) (*shopv1.Order, error)
}

// Nothing is known of these errors.
type opaque struct {
	shopv1.UnimplementedShopServer
	finder   finder
	hook     func() error
	failures chan error
	last     error
	sink     io.Writer
	shelf    *stock.Shelf
}

func (s *opaque) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return s.finder.Find(req.Id)
}

func (s *opaque) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.hook(); err != nil {
		return nil, fmt.Errorf("hook: %w", err)
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *opaque) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	return nil, <-s.failures
}

func (s *opaque) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return nil, s.last
}

func (s *opaque) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	_, err := io.WriteString(s.sink, req.OrderId)
	return &shopv1.PayResponse{}, err
}

// A flattened status is lostcode's.
func (s *opaque) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := s.shelf.Reserve("badge"); err != nil {
		return nil, fmt.Errorf("badge: %v", err)
	}
	return &shopv1.LoginResponse{}, nil
}
