package grpcreturns

import (
	"context"
	"errors"
	"fmt"

	gogostatus "github.com/gogo/status"
	pkgerrors "github.com/pkg/errors"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type bare struct{ shopv1.UnimplementedShopServer }

func (s *bare) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, missing()
}

func (s *bare) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return missing()
}

type wrapped struct{ shopv1.UnimplementedShopServer }

func (s *wrapped) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("find: %w", missing())
}

func (s *wrapped) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return fmt.Errorf("find: %w", missing())
}

type joined struct{ shopv1.UnimplementedShopServer }

func (s *joined) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.Join(missing())
}

func (s *joined) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return errors.Join(missing())
}

type pkgWrap struct{ shopv1.UnimplementedShopServer }

func (s *pkgWrap) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, pkgerrors.Wrap(missing(), "find")
}

func (s *pkgWrap) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return pkgerrors.Wrap(missing(), "find")
}

type pkgWithStack struct{ shopv1.UnimplementedShopServer }

func (s *pkgWithStack) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, pkgerrors.WithStack(missing())
}

func (s *pkgWithStack) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return pkgerrors.WithStack(missing())
}

type pkgWithMessage struct{ shopv1.UnimplementedShopServer }

func (s *pkgWithMessage) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, pkgerrors.WithMessage(missing(), "find")
}

func (s *pkgWithMessage) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return pkgerrors.WithMessage(missing(), "find")
}

type percentV struct{ shopv1.UnimplementedShopServer }

func (s *percentV) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("find: %v", missing()) //nolint:errorlint // flattening is the kind under test
}

func (s *percentV) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return fmt.Errorf("find: %v", missing()) //nolint:errorlint // flattening is the kind under test
}

type percentS struct{ shopv1.UnimplementedShopServer }

func (s *percentS) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("find: %s", missing()) //nolint:errorlint // flattening is the kind under test
}

func (s *percentS) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return fmt.Errorf("find: %s", missing()) //nolint:errorlint // flattening is the kind under test
}

type errorText struct{ shopv1.UnimplementedShopServer }

func (s *errorText) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New(missing().Error())
}

func (s *errorText) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return errors.New(missing().Error())
}

type pkgErrorf struct{ shopv1.UnimplementedShopServer }

func (s *pkgErrorf) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, pkgerrors.Errorf(wrapVerb, missing())
}

func (s *pkgErrorf) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return pkgerrors.Errorf(wrapVerb, missing())
}

type twoJoined struct{ shopv1.UnimplementedShopServer }

func (s *twoJoined) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.Join(missing(), status.Error(codes.Aborted, "stale"))
}

func (s *twoJoined) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return errors.Join(missing(), status.Error(codes.Aborted, "stale"))
}

type twoWrapped struct{ shopv1.UnimplementedShopServer }

func (s *twoWrapped) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("%w, then %w", status.Error(codes.Aborted, "stale"), missing())
}

func (s *twoWrapped) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return fmt.Errorf("%w, then %w", status.Error(codes.Aborted, "stale"), missing())
}

type statusAfterPlain struct{ shopv1.UnimplementedShopServer }

func (s *statusAfterPlain) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.Join(errJam, missing())
}

func (s *statusAfterPlain) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return errors.Join(errJam, missing())
}

type statusAfterContext struct{ shopv1.UnimplementedShopServer }

func (s *statusAfterContext) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.Join(ended(ctx, req.Id).Err(), missing())
}

func (s *statusAfterContext) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return errors.Join(ended(stream.Context(), req.Filter).Err(), missing())
}

type ownType struct{ shopv1.UnimplementedShopServer }

func (s *ownType) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, busyError{}
}

func (s *ownType) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return busyError{}
}

type ownTypeNilStatus struct{ shopv1.UnimplementedShopServer }

func (s *ownTypeNilStatus) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, blankError{}
}

func (s *ownTypeNilStatus) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return blankError{}
}

type ownTypeOKStatus struct{ shopv1.UnimplementedShopServer }

func (s *ownTypeOKStatus) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fineError{}
}

func (s *ownTypeOKStatus) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return fineError{}
}

type statusErrorfWrap struct{ shopv1.UnimplementedShopServer }

func (s *statusErrorfWrap) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Errorf(codes.Aborted, wrapVerb, missing())
}

func (s *statusErrorfWrap) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.Errorf(codes.Aborted, wrapVerb, missing())
}

type overwritten struct{ shopv1.UnimplementedShopServer }

func (s *overwritten) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Errorf(codes.Internal, "find: %v", missing())
}

func (s *overwritten) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.Errorf(codes.Internal, "find: %v", missing())
}

type httpNumber struct{ shopv1.UnimplementedShopServer }

func (s *httpNumber) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Error(404, "no such order")
}

func (s *httpNumber) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.Error(404, "no such order")
}

type seventeen struct{ shopv1.UnimplementedShopServer }

func (s *seventeen) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Error(codes.Code(17), "no such code")
}

func (s *seventeen) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.Error(codes.Code(17), "no such code")
}

type largestCode struct{ shopv1.UnimplementedShopServer }

func (s *largestCode) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Error(1<<32-1, "no such code")
}

func (s *largestCode) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.Error(1<<32-1, "no such code")
}

type detailsDropped struct{ shopv1.UnimplementedShopServer }

func (s *detailsDropped) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, withDroppedDetails()
}

func (s *detailsDropped) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return withDroppedDetails()
}

type protoChanged struct{ shopv1.UnimplementedShopServer }

func (s *protoChanged) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, withChangedProto()
}

func (s *protoChanged) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return withChangedProto()
}

type invalidText struct{ shopv1.UnimplementedShopServer }

func (s *invalidText) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, withInvalidText()
}

func (s *invalidText) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return withInvalidText()
}

type gogo struct{ shopv1.UnimplementedShopServer }

func (s *gogo) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, gogostatus.Error(codes.NotFound, "no such order")
}

func (s *gogo) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return gogostatus.Error(codes.NotFound, "no such order")
}

type forwarded struct {
	shopv1.UnimplementedShopServer
	upstream shopv1.ShopClient
}

func (s *forwarded) GetOrder(ctx context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fetch(ctx, s.upstream)
}

func (s *forwarded) WatchOrders(_ *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return fetch(stream.Context(), s.upstream)
}
