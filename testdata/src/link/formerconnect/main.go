// Command formerconnect imports connect by the path that it had until 2023.
package main

import (
	"context"
	"errors"

	"github.com/bufbuild/connect-go"

	"example.com/fixtures/src/shopv1"
)

type server struct{}

func (*server) GetOrder(_ context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if req.Msg.Id == "" {
		return nil, connect.NewError(connect.CodeInternal, errors.New("id is required")) // want `use InvalidArgument.*internaluse/request-check`
	}
	return nil, connect.NewError(connect.CodeUnimplemented, errors.New("orders are not kept"))
}

func main() { _ = connect.NewUnaryHandler("/shop.v1.Shop/GetOrder", new(server).GetOrder) }
