// Command fallback has an interceptor that answers Internal if it can't encode an error's details.
package main

import (
	"context"
	"errors"
	"net/http"

	"connectrpc.com/connect"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

type appError struct {
	code connect.Code
	text string
}

func (e appError) Error() string { return e.text }

func convert(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
		resp, err := next(ctx, req)
		var failure appError
		if !errors.As(err, &failure) {
			return resp, err
		}
		detail, err := connect.NewErrorDetail(&shopv1.Order{})
		if err != nil {
			return nil, connect.NewError(connect.CodeInternal, err)
		}
		answer := connect.NewError(failure.code, errors.New(failure.text))
		answer.AddDetail(detail)
		return nil, answer
	}
}

type server struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *server) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if req.Msg.Id == "" {
		return nil, appError{connect.CodeUnknown, "id is required"} // want `InvalidArgument.*unknownuse/`
	}
	return connect.NewResponse(&shopv1.Order{}), nil
}

func main() {
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&server{}, connect.WithInterceptors(connect.UnaryInterceptorFunc(convert))))
}
