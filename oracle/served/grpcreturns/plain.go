package grpcreturns

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type plain struct{ shopv1.UnimplementedShopServer }

func (s *plain) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("printer jam")
}

func (s *plain) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return errors.New("printer jam")
}

type wrappedPlain struct{ shopv1.UnimplementedShopServer }

func (s *wrappedPlain) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("print: %w", errJam)
}

func (s *wrappedPlain) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return fmt.Errorf("print: %w", errJam)
}

type endOfFile struct{ shopv1.UnimplementedShopServer }

func (s *endOfFile) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, io.EOF
}

func (s *endOfFile) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return io.EOF
}

type notExist struct{ shopv1.UnimplementedShopServer }

func (s *notExist) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, os.ErrNotExist
}

func (s *notExist) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return os.ErrNotExist
}

type osDeadline struct{ shopv1.UnimplementedShopServer }

func (s *osDeadline) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, os.ErrDeadlineExceeded
}

func (s *osDeadline) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return os.ErrDeadlineExceeded
}

type typedNil struct{ shopv1.UnimplementedShopServer }

func (s *typedNil) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, (*trayError)(nil)
}

func (s *typedNil) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return (*trayError)(nil)
}

type contextCause struct{ shopv1.UnimplementedShopServer }

func (s *contextCause) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, context.Cause(ended(ctx, req.Id))
}

func (s *contextCause) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return context.Cause(ended(stream.Context(), req.Filter))
}

type contextError struct{ shopv1.UnimplementedShopServer }

func (s *contextError) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, ended(ctx, req.Id).Err()
}

func (s *contextError) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return ended(stream.Context(), req.Filter).Err()
}

type wrappedContext struct{ shopv1.UnimplementedShopServer }

func (s *wrappedContext) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("wait: %w", wait(ctx, req.Id))
}

func (s *wrappedContext) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return fmt.Errorf("wait: %w", wait(stream.Context(), req.Filter))
}

type flattenedContext struct{ shopv1.UnimplementedShopServer }

func (s *flattenedContext) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, fmt.Errorf("wait: %v", ended(ctx, req.Id).Err()) //nolint:errorlint // flattening is the kind under test
}

func (s *flattenedContext) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return fmt.Errorf("wait: %v", ended(stream.Context(), req.Filter).Err()) //nolint:errorlint // flattening is the kind under test
}

type cancelledSentinel struct{ shopv1.UnimplementedShopServer }

func (s *cancelledSentinel) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, context.Canceled
}

func (s *cancelledSentinel) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return context.Canceled
}

type convertedPlain struct{ shopv1.UnimplementedShopServer }

func (s *convertedPlain) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Convert(errJam).Err()
}

func (s *convertedPlain) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.Convert(errJam).Err()
}

type convertedContext struct{ shopv1.UnimplementedShopServer }

func (s *convertedContext) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Convert(ended(ctx, req.Id).Err()).Err()
}

func (s *convertedContext) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return status.Convert(ended(stream.Context(), req.Filter).Err()).Err()
}

type codeOfContext struct{ shopv1.UnimplementedShopServer }

func (s *codeOfContext) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Error(status.Code(ended(ctx, req.Id).Err()), "stopped")
}

func (s *codeOfContext) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return status.Error(status.Code(ended(stream.Context(), req.Filter).Err()), "stopped")
}

type fromContext struct{ shopv1.UnimplementedShopServer }

func (s *fromContext) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.FromContextError(fmt.Errorf("wait: %w", wait(ctx, req.Id))).Err()
}

func (s *fromContext) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return status.FromContextError(fmt.Errorf("wait: %w", wait(stream.Context(), req.Filter))).Err()
}

type fromContextOfPlain struct{ shopv1.UnimplementedShopServer }

func (s *fromContextOfPlain) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.FromContextError(errJam).Err()
}

func (s *fromContextOfPlain) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.FromContextError(errJam).Err()
}

type fromContextOfStatus struct{ shopv1.UnimplementedShopServer }

func (s *fromContextOfStatus) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.FromContextError(missing()).Err()
}

func (s *fromContextOfStatus) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return status.FromContextError(missing()).Err()
}
