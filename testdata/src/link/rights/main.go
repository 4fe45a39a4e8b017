// Command rights refuses calls in words that say nothing, so that only the shape of each guard shows the cause.
package main

import (
	"context"
	"errors"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type order struct {
	Owner, Region string
	Status        int
}

const open = 1

func (o *order) BelongsTo(user string) bool { return o.Owner == user }

type store interface {
	GetOrder(ctx context.Context, id string) *order
	UpdateOrder(ctx context.Context, id string) error
	IsMember(ctx context.Context, shop, user string) bool
	IsFollowing(ctx context.Context, shop, user string) bool
}

type userKey struct{}

func userOf(ctx context.Context) string {
	user, _ := ctx.Value(userKey{}).(string)
	return user
}

type server struct {
	shopv1.UnimplementedShopServer
	store  store
	region string
}

func (s *server) remove(ctx context.Context, id string) error {
	if s.store.GetOrder(ctx, id).Owner != userOf(ctx) {
		return errors.New("refus 1")
	}
	return nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.remove(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, err.Error()) // want `not the owner.*wrongcode/permission-denied`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if !s.store.IsMember(ctx, req.Filter, userOf(ctx)) {
		return nil, status.Error(codes.Internal, "refus 2") // want `wrongcode/permission-denied`
	}
	if !s.store.IsFollowing(ctx, req.Filter, userOf(ctx)) {
		return nil, status.Error(codes.Internal, "refus 3")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	found := s.store.GetOrder(ctx, req.OrderId)
	if found == nil {
		return nil, errors.New("refus 4") // want `use NotFound.*unknownuse/plain-error`
	}
	if found.Status != open {
		return nil, errors.New("refus 5") // want `use FailedPrecondition.*unknownuse/plain-error`
	}
	if found.Region != s.region {
		return nil, errors.New("refus 6") // want `give it the code of its cause.*unknownuse/plain-error`
	}
	if found.Owner != userOf(ctx) { // a deliberate code outweighs the shape
		return nil, status.Error(codes.Aborted, "refus 7")
	}
	if err := s.store.UpdateOrder(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "refus 8")
	}
	if s.store.GetOrder(ctx, req.OrderId).Status != open { // the server checks its own work
		return nil, status.Error(codes.Internal, "refus 9")
	}
	return &shopv1.PayResponse{}, nil
}

type account struct {
	Role  string
	Roles []string
}

func accountOf(ctx context.Context) *account {
	found, _ := ctx.Value(account{}).(*account)
	return found
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if accountOf(ctx).Role == "guest" { // nobody has signed in
		return nil, status.Error(codes.Unauthenticated, "refus 10")
	}
	if accountOf(ctx).Role != "clerk" {
		return nil, status.Error(codes.Unauthenticated, "refus 11") // want `use PermissionDenied.*wrongcode/permission-denied`
	}
	if !s.store.GetOrder(ctx, req.Order.Id).BelongsTo(userOf(ctx)) {
		return nil, status.Error(codes.Internal, "refus 14") // want `wrongcode/permission-denied`
	}
	if !slices.Contains(accountOf(ctx).Roles, "buyer") {
		return nil, status.Error(codes.Unauthenticated, "refus 13") // want `use PermissionDenied.*wrongcode/permission-denied`
	}
	if !s.store.IsMember(ctx, req.Order.Id, userOf(ctx)) {
		return nil, status.Error(codes.Unauthenticated, "refus 12") // want `use PermissionDenied.*wrongcode/permission-denied`
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
