// Package unfinished has an error whose GRPCStatus method never returns, so that it has no code to lose.
package unfinished

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

type jam struct{}

func (jam) Error() string { return "printer jam" }

func (jam) GRPCStatus() *status.Status { panic("not written yet") }

var jammed bool

func printReceipt() error {
	if jammed {
		return jam{}
	}
	return nil
}

func (*server) Pay(context.Context, *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := printReceipt(); err != nil {
		return nil, status.Error(codes.Internal, "no receipt")
	}
	return &shopv1.PayResponse{Success: true}, nil
}
