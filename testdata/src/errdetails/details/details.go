// Package details sends statuses with and without their details.
package details

import (
	"context"
	"errors"
	"log"
	"time"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	"golang.org/x/time/rate"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
)

type bare struct {
	shopv1.UnimplementedShopServer
	limiter *rate.Limiter
	jammed  bool
}

func (s *bare) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required") // want `errdetails/bad-request`
	}
	if !s.limiter.Allow() {
		return nil, status.Errorf(codes.ResourceExhausted, "at most %v calls a second", s.limiter.Limit()) // want `errdetails/retry-info`
	}
	if s.jammed {
		return nil, status.Error(codes.Internal, "") // want `errdetails/empty-message`
	}
	return nil, status.Error(codes.NotFound, "no such order")
}

func (s *bare) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	st := status.New(codes.NotFound, "no such order")
	st.WithDetails(&errdetails.ResourceInfo{ResourceName: req.Id}) // want `errdetails/dropped-details`
	return nil, st.Err()
}

func (s *bare) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	st := status.New(codes.FailedPrecondition, "add a card first")
	if _, err := st.WithDetails(&errdetails.PreconditionFailure{}); err != nil { // want `errdetails/dropped-details`
		log.Println(err)
	}
	return nil, st.Err()
}

// A detail, but not the one that the code calls for.
func (s *bare) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	st, _ := status.New(codes.InvalidArgument, "bad filter").WithDetails(&errdetails.Help{}) // want `errdetails/bad-request`
	return nil, st.Err()
}

func invalid(field, why string) error {
	st := status.New(codes.InvalidArgument, field+" "+why)
	detailed, err := st.WithDetails(&errdetails.BadRequest{FieldViolations: []*errdetails.BadRequest_FieldViolation{{Field: field, Description: why}}})
	if err != nil {
		return st.Err()
	}
	return detailed.Err()
}

type rich struct {
	shopv1.UnimplementedShopServer
	limiter *rate.Limiter
}

func (s *rich) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, invalid("id", "is required")
	}
	if !s.limiter.Allow() {
		st, _ := status.New(codes.ResourceExhausted, "slow down").WithDetails(&errdetails.RetryInfo{RetryDelay: durationpb.New(time.Second)})
		return nil, st.Err()
	}
	return &shopv1.Order{}, nil
}

type connectServer struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *connectServer) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, connect.NewError(connect.CodeInvalidArgument, errors.New("id is required")) // want `errdetails/bad-request`
}

// AddDetail changes the error in place.
func (s *connectServer) DeleteOrder(ctx context.Context, req *connect.Request[shopv1.DeleteOrderRequest]) (*connect.Response[shopv1.DeleteOrderResponse], error) {
	failure := connect.NewError(connect.CodeInvalidArgument, errors.New("id is required"))
	if detail, err := connect.NewErrorDetail(&errdetails.BadRequest{}); err == nil {
		failure.AddDetail(detail)
	}
	return nil, failure
}

type connect2Server struct {
	shopv1connect2.UnimplementedShopHandler
	detail *connect2.ErrorDetail
}

// WithDetail returns a copy.
func (s *connect2Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	failure := connect2.NewError(connect2.CodeNotFound, "no such order")
	failure.WithDetail(s.detail) // want `errdetails/dropped-details`
	return nil, failure
}

func (s *connect2Server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return nil, connect2.NewError(connect2.CodeNotFound, "") // want `errdetails/empty-message`
}

// The rule about recovery has a switch of its own.
func New() *grpc.Server {
	s := grpc.NewServer()
	shopv1.RegisterShopServer(s, &rich{})
	return s
}
