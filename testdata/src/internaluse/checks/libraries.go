package checks

import (
	"context"
	"errors"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	gogostatus "github.com/gogo/status"
	"github.com/google/uuid"
	"google.golang.org/grpc/codes"

	"example.com/fixtures/src/depot/gogopb"
	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
)

type connectServer struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *connectServer) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if req.Msg.Id == "" {
		return nil, connect.NewError(connect.CodeInternal, errors.New("cannot go on")) // want `InvalidArgument.*internaluse/request-check`
	}
	return connect.NewResponse(&shopv1.Order{}), nil
}

func (s *connectServer) ImportOrders(ctx context.Context, stream *connect.ClientStream[shopv1.Order]) (*connect.Response[shopv1.ImportOrdersResponse], error) {
	for stream.Receive() {
		if _, err := uuid.Parse(stream.Msg().GetId()); err != nil {
			return nil, connect.NewError(connect.CodeInternal, err) // want `InvalidArgument.*internaluse/request-parse`
		}
	}
	if err := stream.Err(); err != nil {
		return nil, connect.NewError(connect.CodeInternal, err)
	}
	return connect.NewResponse(&shopv1.ImportOrdersResponse{}), nil
}

type connect2Server struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *connect2Server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.GetAmountCents() < 1 {
		return nil, connect2.Errorf(connect2.CodeInternal, "cannot charge %d", req.AmountCents) // want `InvalidArgument.*internaluse/request-check`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func (s *connect2Server) SyncOrders(ctx context.Context, stream shopv1connect2.ShopSyncOrdersServerStream) error {
	order, err := stream.Receive()
	if err != nil {
		return err
	}
	if order.Id == "" {
		return connect2.NewError(connect2.CodeDataLoss, "cannot sync") // want `InvalidArgument.*internaluse/request-check`
	}
	return nil
}

type gogoDepot struct {
	gogopb.UnimplementedParcelDepotServer
}

func (*gogoDepot) Sort(stream gogopb.ParcelDepot_SortServer) error {
	parcel, err := stream.Recv()
	if err != nil {
		return err
	}
	if parcel.Id == "" {
		return gogostatus.Errorf(codes.Internal, "cannot sort") // want `InvalidArgument.*internaluse/request-check`
	}
	return nil
}
