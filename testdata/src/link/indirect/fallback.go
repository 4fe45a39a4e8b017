package main

import (
	"context"
	"errors"
	"strconv"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func toStatus(err error, otherwise codes.Code) error {
	if errors.Is(err, orderdb.ErrNotFound) {
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(otherwise, err.Error())
}

type fallback struct{ shopv1.UnimplementedShopServer }

func (s *fallback) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := strconv.Atoi(req.Id); err != nil {
		return nil, toStatus(err, codes.Internal) // want `InvalidArgument.*internaluse/request-parse`
	}
	return &shopv1.Order{}, nil
}

func remove(ctx context.Context, id string) error {
	if _, err := strconv.Atoi(id); err != nil {
		return err
	}
	_, err := db.Find(ctx, id)
	return err
}

func (s *fallback) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := remove(ctx, req.OrderId); err != nil {
		return nil, toStatus(err, codes.Internal) // want `InvalidArgument`
	}
	return &shopv1.PayResponse{}, nil
}

func pick(err error, code codes.Code) error {
	if errors.Is(err, orderdb.ErrNotFound) {
		code = codes.NotFound
	}
	return status.Error(code, err.Error())
}

func (s *fallback) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := remove(ctx, req.Username); err != nil {
		return nil, pick(err, codes.Internal) // want `InvalidArgument`
	}
	return &shopv1.LoginResponse{}, nil
}

func orElse(err error, fallback codes.Code) error {
	if errors.Is(err, orderdb.ErrNotFound) {
		return status.Error(codes.NotFound, "no such order")
	}
	if _, ok := status.FromError(err); !ok {
		return status.Error(fallback, err.Error())
	}
	return err
}

func (s *fallback) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := remove(ctx, req.Filter); err != nil {
		return nil, orElse(err, codes.Internal) // want `InvalidArgument`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *fallback) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := strconv.Atoi(req.Id); err != nil {
		return nil, toStatus(err, codes.InvalidArgument)
	}
	if _, err := db.Find(ctx, req.Id); err != nil {
		return nil, toStatus(err, codes.Internal)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
