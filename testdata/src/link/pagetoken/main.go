// Command pagetoken decodes a page token in its store, after a validator has seen the request.
package main

import (
	"context"
	"encoding/base64"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var db *orderdb.DB

func validateList(req *shopv1.ListOrdersRequest) error {
	if req.PageSize < 0 {
		return errors.New("the page size is negative")
	}
	return nil
}

func list(ctx context.Context, token string) error {
	if _, err := base64.StdEncoding.DecodeString(token); err != nil {
		return err
	}
	return db.Vacuum(ctx)
}

type validated struct{ shopv1.UnimplementedShopServer }

func (s *validated) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := validateList(req); err != nil {
		return nil, status.Error(codes.InvalidArgument, "the page size is negative")
	}
	if err := list(ctx, req.PageToken); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `internaluse/request-parse`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

type decoded struct{ shopv1.UnimplementedShopServer }

func (s *decoded) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := validateList(req); err != nil {
		return nil, status.Error(codes.InvalidArgument, "the page size is negative")
	}
	if _, err := base64.StdEncoding.DecodeString(req.PageToken); err != nil {
		return nil, status.Error(codes.InvalidArgument, "bad page token")
	}
	if err := list(ctx, req.PageToken); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &validated{})
	shopv1.RegisterShopServer(grpc.NewServer(), &decoded{})
}
