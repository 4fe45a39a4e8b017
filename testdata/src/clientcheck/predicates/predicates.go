// Package predicates tells retry helpers which errors to retry.
package predicates

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/retry"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func eager(err error) bool {
	code := status.Code(err)
	return code == codes.Unavailable || code == codes.Internal // want `eager has the call repeated on Internal, .*clientcheck/retry-predicate`
}

var listed = []codes.Code{codes.Unavailable, codes.Unknown}

func options() []retry.CallOption {
	return []retry.CallOption{
		retry.WithRetriable(eager),
		retry.WithRetriable(func(err error) bool { return status.Code(err) == codes.Unavailable }),
		retry.WithRetriable(func(err error) bool {
			return slices.Contains(listed, status.Code(err)) // want `on Unknown, .*clientcheck/retry-predicate`
		}),
		retry.WithRetriable(func(err error) bool {
			return status.Code(err) == codes.Internal && strings.Contains(err.Error(), "RST_STREAM")
		}),
	}
}

// No retry asks this one.
func isServerFault(err error) bool { return status.Code(err) == codes.Internal }

type final struct{ error }

func persist(attempt func() error) (err error) {
	for range 3 {
		if err = attempt(); err == nil || errors.As(err, &final{}) {
			break
		}
		time.Sleep(time.Second)
	}
	return err
}

func payEagerly(ctx context.Context, shop shopv1.ShopClient, req *shopv1.PayRequest) (paid *shopv1.PayResponse, err error) {
	err = persist(func() error {
		paid, err = shop.Pay(ctx, req)
		switch status.Code(err) {
		case codes.OK, codes.Unavailable, codes.DeadlineExceeded: // want `on DeadlineExceeded, .*clientcheck/retry-predicate`
			return err
		}
		return final{err}
	})
	return paid, err
}

// Each attempt has a deadline of its own.
func getPatiently(ctx context.Context, shop shopv1.ShopClient, req *shopv1.GetOrderRequest) error {
	return persist(func() error {
		ctx, cancel := context.WithTimeout(ctx, time.Second)
		defer cancel()
		_, err := shop.GetOrder(ctx, req)
		if err != nil && status.Code(err) != codes.DeadlineExceeded {
			return final{err}
		}
		return err
	})
}

// The whole transaction is repeated.
func deleteLatest(ctx context.Context, shop shopv1.ShopClient, id string) error {
	return persist(func() error {
		order, err := shop.GetOrder(ctx, &shopv1.GetOrderRequest{Id: id})
		if err != nil {
			return final{err}
		}
		if _, err = shop.DeleteOrder(ctx, &shopv1.DeleteOrderRequest{Id: id, Etag: order.GetEtag()}); err != nil && status.Code(err) != codes.Aborted {
			return final{err}
		}
		return err
	})
}

func while(again func(error) bool, attempt func() error) error {
	for {
		if err := attempt(); err == nil || !again(err) {
			return err
		}
	}
}

func createAgain(ctx context.Context, shop shopv1.ShopClient, req *shopv1.CreateOrderRequest) error {
	isInvalid := func(err error) bool {
		return status.Code(err) == codes.InvalidArgument // want `on InvalidArgument, .*clientcheck/retry-predicate`
	}
	return while(isInvalid, func() error {
		_, err := shop.CreateOrder(ctx, req)
		return err
	})
}

func reasonOf(st *status.Status) string {
	for _, detail := range st.Details() {
		if info, ok := detail.(interface{ GetReason() string }); ok {
			return info.GetReason()
		}
	}
	return ""
}

// The retry is narrower than its code.
func payWhenGranted(ctx context.Context, shop shopv1.ShopClient, req *shopv1.PayRequest) error {
	for {
		_, err := shop.Pay(ctx, req)
		if st := status.Convert(err); st.Code() != codes.PermissionDenied || reasonOf(st) != "GRANT_PENDING" {
			return err
		}
	}
}

var retried = map[codes.Code]bool{codes.Unavailable: true, codes.DataLoss: true}

func intercept(ctx context.Context, method string, req, reply any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, opts ...grpc.CallOption) error {
	for {
		if err := invoke(ctx, method, req, reply, conn, opts...); !retried[status.Code(err)] { // want `on DataLoss, .*clientcheck/retry-loop`
			return err
		}
	}
}
