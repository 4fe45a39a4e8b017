// Package kratos serves with github.com/go-kratos/kratos, its errors and its middleware.
package kratos

import (
	"context"

	"github.com/go-kratos/kratos/v2/errors"
	"github.com/go-kratos/kratos/v2/middleware"
	"github.com/go-kratos/kratos/v2/middleware/recovery"
	transport "github.com/go-kratos/kratos/v2/transport/grpc"
	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

var errNoOrder = errors.NotFound("ORDER_NOT_FOUND", "no such order")

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	switch req.GetId() {
	case "":
		return nil, errors.BadRequest("req.GetId()_MISSING", "id is required")
	case "absent":
		return nil, errNoOrder.WithCause(store.ErrNotFound)
	}
	return &shopv1.Order{}, nil
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.GetPageToken() == "panic" {
		panic("printer on fire")
	}
	return &shopv1.ListOrdersResponse{}, store.Lock(req.GetPageToken())
}

func (*server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, store.Find(req.GetId())
}

func (*server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, store.Save(req.GetOrderId()) // want `AlreadyExists.*unknownuse/plain-error`
}

func (*server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if req.GetUsername() == "" {
		return nil, errors.New(500, "NAME_MISSING", "username is required") // want `InvalidArgument.*internaluse/`
	}
	return &shopv1.LoginResponse{}, nil
}

func translate(next middleware.Handler) middleware.Handler {
	return func(ctx context.Context, req any) (any, error) {
		reply, err := next(ctx, req)
		if errors.Is(err, store.ErrNotFound) {
			return nil, errNoOrder
		}
		return reply, err
	}
}

// NewServer serves the shop.
func NewServer() *grpc.Server {
	s := transport.NewServer(transport.Middleware(recovery.Recovery(), translate))
	shopv1.RegisterShopServer(s, &server{})
	return s.Server
}
