// Package plain lets errors without a status out of handlers.
package plain

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"time"

	pkgerrors "github.com/pkg/errors"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var errJam = errors.New("printer jam")

type spoolError struct{ tray int }

func (e spoolError) Error() string { return "tray " + strconv.Itoa(e.tray) }

type births struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	jammed bool
	tray   int
}

func (s *births) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.GetId() == "" {
		return nil, errors.New("id is required") // want `InvalidArgument.*unknownuse/plain-error`
	}
	row, err := s.db.Find(ctx, req.GetId())
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, err // want `NotFound.*unknownuse/plain-error`
	}
	if err != nil {
		return nil, fmt.Errorf("find: %w", err) // want `unknownuse/plain-error`
	}
	return &shopv1.Order{Id: row.ID}, nil
}

func (s *births) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	offset, err := strconv.Atoi(req.PageToken)
	if err != nil {
		return nil, err // want `InvalidArgument.*unknownuse/plain-error`
	}
	if s.jammed {
		return nil, errJam // want `unknownuse/plain-error`
	}
	if s.tray > 0 {
		return nil, spoolError{s.tray} // want `unknownuse/plain-error`
	}
	return &shopv1.ListOrdersResponse{NextPageToken: strconv.Itoa(offset + 1)}, nil
}

func (s *births) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if s.jammed {
		return nil, pkgerrors.Wrap(errJam, "print label") // want `unknownuse/plain-error`
	}
	if s.tray > 0 {
		return nil, errors.Join(errJam, spoolError{s.tray}) // want `unknownuse/plain-error`
	}
	return req.Order, os.WriteFile("/var/spool/shop/last", nil, 0o600) // want `unknownuse/plain-error`
}

func (s *births) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, err // want `orderdb.go:\d+.*unknownuse/plain-error`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *births) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	select {
	case <-ctx.Done():
		return nil, fmt.Errorf("pay: %v", ctx.Err()) // want `unknownuse/plain-error`
	case <-time.After(time.Second):
		return nil, os.ErrDeadlineExceeded // want `unknownuse/plain-error`
	}
}

func (s *births) Login(ctx context.Context, req *shopv1.LoginRequest) (resp *shopv1.LoginResponse, err error) {
	if s.jammed {
		err = errors.New("badge printer jam") // want `unknownuse/plain-error`
		return
	}
	resp = &shopv1.LoginResponse{}
	return
}

func (s *births) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	for tray := range 3 {
		if tray == s.tray {
			return fmt.Errorf("tray %d jammed", tray) // want `unknownuse/plain-error`
		}
		if err := stream.Send(&shopv1.Order{}); err != nil {
			return err
		}
	}
	return nil
}

func (s *births) ImportOrders(stream shopv1.Shop_ImportOrdersServer) error {
	for {
		order, err := stream.Recv()
		if err == io.EOF {
			return stream.SendAndClose(&shopv1.ImportOrdersResponse{})
		}
		if err != nil {
			return err
		}
		if len(order.Items) == 0 {
			return errors.New("an order needs items") // want `InvalidArgument.*unknownuse/plain-error`
		}
	}
}

func (s *births) SyncOrders(stream shopv1.Shop_SyncOrdersServer) error {
	for {
		order, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return io.EOF // want `unknownuse/plain-error`
		}
		if err != nil {
			return err
		}
		if err := stream.Send(order); err != nil {
			return fmt.Errorf("echo: %w", err)
		}
	}
}

// This has a handler's signature, but is no method of the service.
func (s *births) Archive(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errJam
}

// This has a handler's name and signature, but the type is no server.
type cache struct{}

func (s *cache) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errJam
}
