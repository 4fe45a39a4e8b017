// Command clientside has one of connect's interceptors, which serves clients and handlers alike.
package main

import (
	"context"
	"errors"
	"os"

	"connectrpc.com/connect"
)

func signing(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
		if req.Spec().IsClient {
			if os.Getenv("KEY") == "" {
				return nil, errors.New("no key to sign with")
			}
		} else if req.Header().Get("Signature") == "" {
			return nil, errors.New("the call is not signed") // want `unknownuse/plain-error`
		}
		return next(ctx, req)
	}
}

func main() { _ = connect.WithInterceptors(connect.UnaryInterceptorFunc(signing)) }
