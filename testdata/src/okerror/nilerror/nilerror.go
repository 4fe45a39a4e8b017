// Package nilerror fails with an error that is proven nil.
package nilerror

import (
	"context"
	"log"

	pkgerrors "github.com/pkg/errors"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect2"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	db       *orderdb.DB
	upstream shopv1.ShopClient
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	row, err := s.db.Find(ctx, req.Id)
	if err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	if row.Owner == "" {
		return nil, err // want `okerror/nil-error`
	}
	if row.Version < 0 {
		return nil, pkgerrors.Wrap(err, "negative version") // want `okerror/nil-error`
	}
	return &shopv1.Order{Id: row.ID}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	page, err := s.upstream.ListOrders(ctx, req)
	if err != nil {
		return nil, err
	}
	if len(page.Orders) > 1000 {
		return nil, status.Error(status.Code(err), "the page is too long") // want `okerror/nil-error`
	}
	if page.NextPageToken == req.PageToken {
		return nil, status.Convert(err).Err() // want `okerror/nil-error`
	}
	return page, err
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	created, err := s.upstream.CreateOrder(ctx, req)
	if err != nil {
		return nil, err
	}
	if insertErr := s.db.Insert(ctx, created.Id); insertErr != nil {
		return nil, err // want `okerror/nil-error`
	}
	return created, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	err := ctx.Err()
	if err != nil {
		return nil, err
	}
	if s.db.Update(ctx, req.Id, req.Etag) != nil {
		return nil, status.FromContextError(err).Err() // want `okerror/nil-error`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) ImportOrders(stream shopv1.Shop_ImportOrdersServer) error {
	order, err := stream.Recv()
	if err != nil {
		return err
	}
	if insertErr := s.db.Insert(stream.Context(), order.Id); insertErr != nil {
		return pkgerrors.WithStack(err) // want `okerror/nil-error`
	}
	err = stream.SendAndClose(&shopv1.ImportOrdersResponse{Imported: 1})
	return err
}

// One side of the test leaves the error set.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	paid, err := s.upstream.Pay(ctx, req)
	if err != nil {
		return nil, pkgerrors.Wrap(err, "upstream")
	}
	return paid, pkgerrors.Wrap(s.db.Vacuum(ctx), "vacuum")
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	err := stream.Send(&shopv1.Order{})
	if err != nil {
		return err
	}
	log.Println("sent")
	return err
}

type connect2Server struct {
	shopv1connect2.UnimplementedShopHandler
	db *orderdb.DB
}

func (s *connect2Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	row, err := s.db.Find(ctx, req.Id)
	if err != nil {
		return nil, err
	}
	if row.Owner == "" {
		return nil, err // want `okerror/nil-error`
	}
	return &shopv1.Order{}, nil
}
