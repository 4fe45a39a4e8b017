package explicit

import (
	"context"
	"os"

	gogostatus "github.com/gogo/status"
	"google.golang.org/grpc/codes"

	"example.com/fixtures/src/shopv1"
)

type gogoServer struct {
	shopv1.UnimplementedShopServer
	upstream shopv1.ShopClient
}

func (s *gogoServer) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, gogostatus.Error(codes.Unknown, "id is required") // want `InvalidArgument.*unknownuse/explicit`
	}
	return nil, gogostatus.Errorf(codes.NotFound, "no order %s", req.Id)
}

func (s *gogoServer) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := os.ReadDir("/var/spool/shop"); err != nil {
		return nil, gogostatus.Convert(err).Err() // want `unknownuse/converted`
	}
	return &shopv1.ListOrdersResponse{}, nil
}
