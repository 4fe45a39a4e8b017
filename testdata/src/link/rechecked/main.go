// Command rechecked has layers that check again what the layer above has checked.
package main

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/golang-jwt/jwt/v5"
	"github.com/google/uuid"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type query struct {
	Shop  string
	Limit int32
}

func toQuery(req *shopv1.ListOrdersRequest) query {
	q := query{Shop: req.Filter, Limit: req.PageSize}
	if q.Limit <= 0 {
		q.Limit = 20
	}
	return q
}

func list(q query) error {
	if q.Shop == "" {
		return status.Error(codes.Internal, "the shop is required")
	}
	if q.Limit <= 0 {
		return status.Error(codes.Internal, "the limit must be positive")
	}
	return nil
}

func label(raw []byte) error {
	var labels struct{ Team string }
	if err := json.Unmarshal(raw, &labels); err != nil {
		return status.Error(codes.InvalidArgument, "the metadata is malformed")
	}
	if labels.Team == "" { // that the metadata is there says nothing of what is in it
		return status.Error(codes.Internal, "the team is required") // want `internaluse/request-check`
	}
	return nil
}

func isID(text string) bool { return uuid.Validate(text) == nil }

var store func(context.Context, uuid.UUID) error

func load(ctx context.Context, text string) error {
	id, err := uuid.Parse(text)
	if err != nil {
		return err
	}
	return store(ctx, id)
}

func checkPayment(req *shopv1.PayRequest) error {
	if req.OrderId == "" {
		return errors.New("the order is required")
	}
	return nil
}

func screen(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	if payment, ok := req.(*shopv1.PayRequest); ok {
		if err := checkPayment(payment); err != nil {
			return nil, status.Error(codes.InvalidArgument, err.Error())
		}
	}
	return next(ctx, req)
}

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.Filter == "" {
		return nil, status.Error(codes.InvalidArgument, "the filter is required")
	}
	return &shopv1.ListOrdersResponse{}, list(toQuery(req))
}

func (s *server) CreateOrder(_ context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if len(req.Order.Metadata) == 0 {
		return nil, status.Error(codes.InvalidArgument, "the metadata is required")
	}
	return req.Order, label(req.Order.Metadata)
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if !isID(req.Id) {
		return nil, status.Error(codes.InvalidArgument, "the id is malformed")
	}
	if err := load(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.Order{}, nil
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, checkPayment(req)
}

func (s *server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	_, err := jwt.Parse(req.Password, func(*jwt.Token) (any, error) { return []byte("key"), nil })
	return &shopv1.LoginResponse{}, err // want `for missing or bad credentials.*use Unauthenticated[^I]*\(unknownuse/plain-error`
}

func violations(req *shopv1.DeleteOrderRequest) (found []*errdetails.BadRequest_FieldViolation) {
	if req.Id == "" {
		found = append(found, &errdetails.BadRequest_FieldViolation{Field: "id"})
	}
	return found
}

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if len(violations(req)) > 0 {
		return nil, status.Error(codes.Internal, "refus") // want `internaluse/request-check`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func main() {
	store = func(ctx context.Context, _ uuid.UUID) error { return errors.New("the disk is full") }
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(screen)), &server{})
}
