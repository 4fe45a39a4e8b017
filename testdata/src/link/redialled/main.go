// Command redialled dials each of its connections in two places.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func recode(ctx context.Context, method string, req, reply any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, opts ...grpc.CallOption) error {
	if err := invoke(ctx, method, req, reply, conn, opts...); err != nil {
		return status.Error(codes.Aborted, "try again")
	}
	return nil
}

type both struct {
	shopv1.UnimplementedShopServer
	conn *grpc.ClientConn
}

func (s *both) dial() {
	s.conn, _ = grpc.NewClient("primary", grpc.WithUnaryInterceptor(recode))
}

func (s *both) failOver() {
	s.conn, _ = grpc.NewClient("standby", grpc.WithUnaryInterceptor(recode))
}

func (s *both) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return shopv1.NewShopClient(s.conn).Pay(ctx, req)
}

type one struct {
	shopv1.UnimplementedShopServer
	conn *grpc.ClientConn
}

func (s *one) dial() {
	s.conn, _ = grpc.NewClient("primary", grpc.WithUnaryInterceptor(recode))
}

func (s *one) failOver() {
	s.conn, _ = grpc.NewClient("standby")
}

func (s *one) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return shopv1.NewShopClient(s.conn).Pay(ctx, req)
}

func main() {
	b, o := &both{}, &one{}
	b.dial()
	b.failOver()
	o.dial()
	o.failOver()
	shopv1.RegisterShopServer(grpc.NewServer(), b)
	shopv1.RegisterShopServer(grpc.NewServer(), o)
}
