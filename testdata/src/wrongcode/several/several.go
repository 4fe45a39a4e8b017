// Package several returns values that may have one of several codes.
package several

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type fault struct{ kind string }

func (f *fault) Error() string { return f.kind }

func (f *fault) GRPCStatus() *status.Status {
	switch f.kind {
	case "input":
		return status.New(codes.InvalidArgument, f.kind)
	case "busy":
		return status.New(codes.Unavailable, f.kind)
	}
	return status.New(codes.NotFound, f.kind)
}

func ofKind(kind string) error {
	if kind == "input" {
		return status.Error(codes.InvalidArgument, kind)
	}
	return status.Error(codes.NotFound, kind)
}

type absent struct{}

func (*absent) Error() string              { return "absent" }
func (*absent) GRPCStatus() *status.Status { return status.New(codes.NotFound, "absent") }

var (
	errInput  = ofKind("input")
	errAbsent = status.Error(codes.NotFound, "absent")
)

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.AmountCents < 0 {
		return nil, &fault{kind: "input"}
	}
	if req.AmountCents > 1000 {
		return nil, &absent{} // want `wrongcode/bad-request`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.PageSize < 0 {
		return nil, errInput
	}
	if req.PageSize > 1000 {
		return nil, errAbsent // want `wrongcode/bad-request`
	}
	return &shopv1.ListOrdersResponse{}, nil
}
