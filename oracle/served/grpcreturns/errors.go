package grpcreturns

import (
	"context"
	"errors"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errJam = errors.New("printer jam")

// wrapVerb is a variable so that go vet lets the misuse of %w stand.
var wrapVerb = "find: %w"

func missing() error { return status.Error(codes.NotFound, "no such order") }

// ended returns a context that is cancelled, or past its deadline if how says so.
func ended(ctx context.Context, how string) context.Context {
	if how == "deadline" {
		ctx, cancel := context.WithDeadline(ctx, time.Unix(0, 0))
		defer cancel()
		return ctx
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if how == "cause" {
		cancel(errJam)
	}
	return ctx
}

// wait never returns nil, of which %w would make a plain error.
func wait(ctx context.Context, how string) error {
	ctx = ended(ctx, how)
	<-ctx.Done()
	return ctx.Err()
}

func fetch(ctx context.Context, upstream shopv1.ShopClient) error {
	_, err := upstream.GetOrder(ctx, &shopv1.GetOrderRequest{})
	return err
}

type trayError struct{}

func (*trayError) Error() string { return "empty tray" }

type busyError struct{}

func (busyError) Error() string              { return "busy" }
func (busyError) GRPCStatus() *status.Status { return status.New(codes.Unavailable, "busy") }

type blankError struct{}

func (blankError) Error() string              { return "blank" }
func (blankError) GRPCStatus() *status.Status { return nil }

type fineError struct{}

func (fineError) Error() string              { return "fine" }
func (fineError) GRPCStatus() *status.Status { return status.New(codes.OK, "fine") }

func withDroppedDetails() error {
	st := status.New(codes.NotFound, "no such order")
	_, _ = st.WithDetails(&errdetails.Help{})
	return st.Err()
}

func withChangedProto() error {
	st := status.New(codes.NotFound, "no such order")
	st.Proto().Code = int32(codes.Aborted)
	return st.Err()
}

func withInvalidText() error {
	st, _ := status.New(codes.NotFound, "no such order \xff").WithDetails(&errdetails.Help{})
	return st.Err()
}

func withDetailsOnOK() error {
	st, _ := status.New(codes.OK, "printer jam").WithDetails(&errdetails.Help{})
	return st.Err()
}
