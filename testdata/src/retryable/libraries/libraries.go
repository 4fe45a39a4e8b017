// Package libraries hands codes to retry libraries.
package libraries

import (
	"slices"

	gax "github.com/googleapis/gax-go/v2"
	v1 "github.com/grpc-ecosystem/go-grpc-middleware/retry"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/retry"
	"google.golang.org/grpc/codes"
)

var (
	_ = v1.WithCodes(codes.Internal, codes.Unavailable)                         // want `WithCodes lists Internal`
	_ = retry.WithCodes(codes.Unavailable, codes.Aborted, codes.Unknown)        // want `lists Aborted` `lists Unknown`
	_ = retry.WithCodes(codes.DeadlineExceeded)                                 // want `which the middleware ignores`
	_ = gax.OnCodes([]codes.Code{codes.Unavailable, 4}, gax.Backoff{})          // want `gax.OnCodes lists DeadlineExceeded, so a call that timed out`
	_ = retry.WithCodes(append(retry.DefaultRetriableCodes, codes.DataLoss)...) // want `lists DataLoss`

	_ = retry.WithCodes(codes.Unavailable)
	_ = retry.WithCodes()
	_ = retry.WithCodes(retry.DefaultRetriableCodes...)
	_ = gax.OnHTTPCodes(gax.Backoff{}, 500, 503)
)

var shared = []codes.Code{
	codes.Unavailable,
	codes.ResourceExhausted, // want `lists ResourceExhausted`
}

func lists(eager bool, chosen codes.Code) []retry.CallOption {
	own := []codes.Code{codes.Unavailable}
	if eager {
		own = append(own, codes.NotFound) // want `lists NotFound`
	}
	local := codes.Unimplemented
	return []retry.CallOption{
		retry.WithCodes(shared...),
		retry.WithCodes(slices.Concat(shared, own)...),
		retry.WithCodes(codes.Unavailable, local, chosen), // want `lists Unimplemented`
	}
}

func retryOn(listed ...codes.Code) retry.CallOption { return retry.WithCodes(listed...) }

var _ = retryOn(codes.Unavailable, codes.PermissionDenied) // want `lists PermissionDenied`

func replacedBeforeUse() retry.CallOption {
	listed := []codes.Code{codes.Internal}
	listed = []codes.Code{codes.Unavailable}
	return retry.WithCodes(listed...)
}

type alerts struct{}

func (alerts) WithCodes(...codes.Code) {}

func lookAlike() { alerts{}.WithCodes(codes.Internal) }

type options struct{ retryOn []codes.Code }

func defaults() *options { return &options{retryOn: []codes.Code{codes.Internal}} } // want `lists Internal`

func (o *options) option() retry.CallOption { return retry.WithCodes(o.retryOn...) }
