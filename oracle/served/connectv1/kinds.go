package connectv1

import (
	"context"
	"fmt"
	"os"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

type plain struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *plain) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, errJam
}

func (s *plain) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return errJam
}

type bare struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *bare) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, missing()
}

func (s *bare) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return missing()
}

type wrapped struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *wrapped) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, fmt.Errorf("find: %w", missing())
}

func (s *wrapped) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return fmt.Errorf("find: %w", missing())
}

type flattened struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *flattened) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, fmt.Errorf("find: %v", missing()) //nolint:errorlint // flattening is the kind under test
}

func (s *flattened) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return fmt.Errorf("find: %v", missing()) //nolint:errorlint // flattening is the kind under test
}

type contextError struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *contextError) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, ended(ctx, req.Msg.Id).Err()
}

func (s *contextError) WatchOrders(ctx context.Context, req *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return ended(ctx, req.Msg.Filter).Err()
}

type wrappedContext struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *wrappedContext) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, fmt.Errorf("wait: %w", wait(ctx, req.Msg.Id))
}

func (s *wrappedContext) WatchOrders(ctx context.Context, req *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return fmt.Errorf("wait: %w", wait(ctx, req.Msg.Filter))
}

type osDeadline struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *osDeadline) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, os.ErrDeadlineExceeded
}

func (s *osDeadline) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return os.ErrDeadlineExceeded
}

type grpcStatus struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *grpcStatus) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, status.Error(codes.NotFound, "no such order")
}

func (s *grpcStatus) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return status.Error(codes.NotFound, "no such order")
}

type otherMajor struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *otherMajor) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, connect2.NewError(connect2.CodeNotFound, "no such order")
}

func (s *otherMajor) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return connect2.NewError(connect2.CodeNotFound, "no such order")
}

type codeZero struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *codeZero) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, connect.NewError(0, errJam)
}

func (s *codeZero) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return connect.NewError(0, errJam)
}

type httpNumber struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *httpNumber) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, connect.NewError(404, errJam)
}

func (s *httpNumber) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return connect.NewError(404, errJam)
}

type codeOfStatus struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *codeOfStatus) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, connect.NewError(connect.CodeOf(status.Error(codes.NotFound, "no such order")), errJam)
}

func (s *codeOfStatus) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return connect.NewError(connect.CodeOf(status.Error(codes.NotFound, "no such order")), errJam)
}

type codeOfNil struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *codeOfNil) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, connect.NewError(connect.CodeOf(nil), errJam)
}

func (s *codeOfNil) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return connect.NewError(connect.CodeOf(nil), errJam)
}

type nothing struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *nothing) GetOrder(_ context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, nil
}

func (s *nothing) WatchOrders(_ context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return nil
}

type forwarded struct {
	shopv1connect.UnimplementedShopHandler
	upstream shopv1connect.ShopClient
}

func (s *forwarded) GetOrder(ctx context.Context, _ *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, fetch(ctx, s.upstream)
}

func (s *forwarded) WatchOrders(ctx context.Context, _ *connect.Request[shopv1.ListOrdersRequest], _ *connect.ServerStream[shopv1.Order]) error {
	return fetch(ctx, s.upstream)
}
