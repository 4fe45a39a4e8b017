// Package errorinfo is checked with the rule that wants AIP-193's ErrorInfo.
package errorinfo

import (
	"context"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Error(codes.NotFound, "no such order") // want `errdetails/error-info`
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	st, _ := status.New(codes.NotFound, "no such order").WithDetails(&errdetails.ErrorInfo{Reason: "orderMissing", Domain: "shop.example.com"}) // want `errdetails/error-info`
	return nil, st.Err()
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	st, _ := status.New(codes.NotFound, "no such order").WithDetails(&errdetails.ErrorInfo{Reason: "NO_ORDER", Domain: "shop.example.com", Metadata: map[string]string{"Order ID": req.OrderId}}) // want `errdetails/error-info`
	return nil, st.Err()
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	st, _ := status.New(codes.NotFound, "no such view").WithDetails(&errdetails.ErrorInfo{
		Reason:   "NO_VIEW",
		Domain:   "shop.example.com",
		Metadata: map[string]string{"viewName": req.Filter},
	})
	return nil, st.Err()
}
