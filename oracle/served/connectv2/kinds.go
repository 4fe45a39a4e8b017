package connectv2

import (
	"context"
	"fmt"
	"os"

	connect1 "connectrpc.com/connect"
	"connectrpc.com/connect/v2"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect2"
)

type plain struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *plain) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errJam
}

func (s *plain) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return errJam
}

type bare struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *bare) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, missing()
}

func (s *bare) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return missing()
}

type wrapped struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *wrapped) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("find: %w", missing())
}

func (s *wrapped) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return fmt.Errorf("find: %w", missing())
}

type flattened struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *flattened) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("find: %v", missing()) //nolint:errorlint // flattening is the kind under test
}

func (s *flattened) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return fmt.Errorf("find: %v", missing()) //nolint:errorlint // flattening is the kind under test
}

type contextError struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *contextError) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, ended(ctx, req.Id).Err()
}

func (s *contextError) WatchOrders(ctx context.Context, req *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return ended(ctx, req.Filter).Err()
}

type wrappedContext struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *wrappedContext) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("wait: %w", wait(ctx, req.Id))
}

func (s *wrappedContext) WatchOrders(ctx context.Context, req *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return fmt.Errorf("wait: %w", wait(ctx, req.Filter))
}

type osDeadline struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *osDeadline) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, os.ErrDeadlineExceeded
}

func (s *osDeadline) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return os.ErrDeadlineExceeded
}

type grpcStatus struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *grpcStatus) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Error(codes.NotFound, "no such order")
}

func (s *grpcStatus) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return status.Error(codes.NotFound, "no such order")
}

type otherMajor struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *otherMajor) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, connect1.NewError(connect1.CodeNotFound, errJam)
}

func (s *otherMajor) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return connect1.NewError(connect1.CodeNotFound, errJam)
}

type codeZero struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *codeZero) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, connect.NewError(0, "printer jam")
}

func (s *codeZero) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return connect.NewError(0, "printer jam")
}

type httpNumber struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *httpNumber) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, connect.NewError(404, "printer jam")
}

func (s *httpNumber) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return connect.NewError(404, "printer jam")
}

type codeOfContext struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *codeOfContext) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, connect.NewError(connect.CodeOf(ended(ctx, req.Id).Err()), "stopped")
}

func (s *codeOfContext) WatchOrders(ctx context.Context, req *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return connect.NewError(connect.CodeOf(ended(ctx, req.Filter).Err()), "stopped")
}

type errorfWrap struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *errorfWrap) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, connect.Errorf(connect.CodeAborted, wrapVerb, missing())
}

func (s *errorfWrap) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return connect.Errorf(connect.CodeAborted, wrapVerb, missing())
}

type nothing struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *nothing) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, nil
}

func (s *nothing) WatchOrders(_ context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return nil
}

type remote struct {
	shopv1connect2.UnimplementedShopHandler
	upstream shopv1connect2.ShopClient
}

func (s *remote) GetOrder(ctx context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fetch(ctx, s.upstream)
}

func (s *remote) WatchOrders(ctx context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return fetch(ctx, s.upstream)
}

type wrappedRemote struct {
	shopv1connect2.UnimplementedShopHandler
	upstream shopv1connect2.ShopClient
}

func (s *wrappedRemote) GetOrder(ctx context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := fetch(ctx, s.upstream); err != nil {
		return nil, fmt.Errorf("upstream: %w", err)
	}
	return &shopv1.Order{}, nil
}

func (s *wrappedRemote) WatchOrders(ctx context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	if err := fetch(ctx, s.upstream); err != nil {
		return fmt.Errorf("upstream: %w", err)
	}
	return nil
}

type remoteAsCause struct {
	shopv1connect2.UnimplementedShopHandler
	upstream shopv1connect2.ShopClient
}

func (s *remoteAsCause) GetOrder(ctx context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, connect.NewError(connect.CodeUnavailable, "upstream failed").WithCause(fetch(ctx, s.upstream))
}

func (s *remoteAsCause) WatchOrders(ctx context.Context, _ *shopv1.ListOrdersRequest, _ shopv1connect2.ShopWatchOrdersServerStream) error {
	return connect.NewError(connect.CodeUnavailable, "upstream failed").WithCause(fetch(ctx, s.upstream))
}
