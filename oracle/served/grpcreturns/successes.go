package grpcreturns

import (
	"context"

	pkgerrors "github.com/pkg/errors"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type nothing struct{ shopv1.UnimplementedShopServer }

func (s *nothing) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, nil
}

func (s *nothing) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return nil
}

type okCode struct{ shopv1.UnimplementedShopServer }

func (s *okCode) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Error(codes.OK, "printer jam")
}

func (s *okCode) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.Error(codes.OK, "printer jam")
}

type codeOfNil struct{ shopv1.UnimplementedShopServer }

func (s *codeOfNil) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Error(status.Code(nil), "printer jam")
}

func (s *codeOfNil) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.Error(status.Code(nil), "printer jam")
}

type convertedNil struct{ shopv1.UnimplementedShopServer }

func (s *convertedNil) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Convert(nil).Err()
}

func (s *convertedNil) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.Convert(nil).Err()
}

type nilStatus struct{ shopv1.UnimplementedShopServer }

func (s *nilStatus) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, (*status.Status)(nil).Err()
}

func (s *nilStatus) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return (*status.Status)(nil).Err()
}

type fromContextOfNil struct{ shopv1.UnimplementedShopServer }

func (s *fromContextOfNil) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.FromContextError(nil).Err()
}

func (s *fromContextOfNil) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.FromContextError(nil).Err()
}

type nilProto struct{ shopv1.UnimplementedShopServer }

func (s *nilProto) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.ErrorProto(nil)
}

func (s *nilProto) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.ErrorProto(nil)
}

type wrappedNil struct{ shopv1.UnimplementedShopServer }

func (s *wrappedNil) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, pkgerrors.Wrap(nil, "printer jam")
}

func (s *wrappedNil) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return pkgerrors.Wrap(nil, "printer jam")
}

type detailsOnOK struct{ shopv1.UnimplementedShopServer }

func (s *detailsOnOK) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, withDetailsOnOK()
}

func (s *detailsOnOK) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return withDetailsOnOK()
}
