// Package bridged serves with connect, behind an interceptor that converts grpc's statuses by number.
package bridged

import (
	"context"
	"errors"
	"net/http"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

func bridge(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
		resp, err := next(ctx, req)
		if st, ok := status.FromError(err); ok && err != nil {
			return nil, connect.NewError(connect.Code(st.Code()), errors.New(st.Message()))
		}
		return resp, err
	}
}

type server struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *server) Pay(ctx context.Context, req *connect.Request[shopv1.PayRequest]) (*connect.Response[shopv1.PayResponse], error) {
	if req.Msg.OrderId == "" {
		return nil, status.Error(codes.InvalidArgument, "order_id is required")
	}
	if req.Msg.AmountCents <= 0 {
		return nil, errors.New("the amount must be positive") // want `see as Unknown; use InvalidArgument`
	}
	return connect.NewResponse(&shopv1.PayResponse{Success: true}), nil
}

func Mount(mux *http.ServeMux) {
	mux.Handle(shopv1connect.NewShopHandler(&server{}, connect.WithInterceptors(connect.UnaryInterceptorFunc(bridge))))
}
