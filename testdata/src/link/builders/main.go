// Command builders updates rows through builders like those that ent generates.
package main

import (
	"context"

	"entgo.io/ent/dialect"
	"entgo.io/ent/dialect/sql/sqlgraph"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type NotFoundError struct{ label string }

func (e *NotFoundError) Error() string { return e.label + " not found" }

type client struct{ driver dialect.Driver }

type updateOne struct {
	client
	spec sqlgraph.UpdateSpec
}

func (c client) UpdateOneID(id string) *updateOne {
	return &updateOne{c, sqlgraph.UpdateSpec{Node: &sqlgraph.NodeSpec{ID: &sqlgraph.FieldSpec{Value: id}}}}
}

func (u *updateOne) SetEtag(etag string) *updateOne {
	u.spec.SetField("etag", 0, etag)
	return u
}

func (u *updateOne) Save(ctx context.Context) error {
	if err := sqlgraph.UpdateNode(ctx, u.driver, &u.spec); err != nil {
		if _, ok := err.(*sqlgraph.NotFoundError); ok {
			err = &NotFoundError{"order"}
		}
		return err
	}
	return nil
}

type update struct {
	client
	spec sqlgraph.UpdateSpec
}

func (c client) UpdateWhere(column string) *update {
	return &update{c, sqlgraph.UpdateSpec{Node: &sqlgraph.NodeSpec{Columns: []string{column}}}}
}

func (u *update) Save(ctx context.Context) error {
	if _, err := sqlgraph.UpdateNodes(ctx, u.driver, &u.spec); err != nil {
		if _, ok := err.(*sqlgraph.NotFoundError); ok { // it changes any number of rows, so this is dead
			err = &NotFoundError{"order"}
		}
		return err
	}
	return nil
}

type server struct {
	shopv1.UnimplementedShopServer
	orders client
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.orders.UpdateOneID(req.Id).SetEtag("gone").Save(ctx); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `does not map .*NotFoundError.*wrongcode/unmapped`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.orders.UpdateOneID("ledger").SetEtag(req.OrderId).Save(ctx); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := s.orders.UpdateWhere(req.Username).Save(ctx); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.LoginResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
