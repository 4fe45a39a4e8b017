// Package response puts failures in responses.
package response

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/support/orderdb"
)

type text struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *text) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.db.Update(ctx, req.OrderId, ""); err != nil {
		return &shopv1.PayResponse{
			Error: err.Error(), // want `okerror/failure-in-response`
		}, nil
	}
	return &shopv1.PayResponse{Success: true}, nil
}

type assigned struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *assigned) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	resp := &shopv1.PayResponse{}
	if err := s.db.Update(ctx, req.OrderId, ""); err != nil {
		resp.Error = fmt.Sprintf("update: %v", err) // want `okerror/failure-in-response`
		return resp, nil
	}
	resp.Success = true
	return resp, nil
}

type flag struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *flag) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.db.Update(ctx, req.OrderId, ""); err != nil {
		log.Println(err)
		return &shopv1.PayResponse{Success: false}, nil // want `okerror/failure-in-response`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

type connectServer struct {
	shopv1connect.UnimplementedShopHandler
	db *orderdb.DB
}

func (s *connectServer) Pay(ctx context.Context, req *connect.Request[shopv1.PayRequest]) (*connect.Response[shopv1.PayResponse], error) {
	if err := s.db.Update(ctx, req.Msg.OrderId, ""); err != nil {
		return connect.NewResponse(&shopv1.PayResponse{Success: false, Error: err.Error()}), nil // want `okerror/failure-in-response`
	}
	return connect.NewResponse(&shopv1.PayResponse{Success: true}), nil
}

type clean struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

// A response beside an error is discarded.
func (s *clean) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.db.Update(ctx, req.OrderId, ""); err != nil {
		return &shopv1.PayResponse{Success: false, Error: err.Error()}, status.Error(codes.Internal, "payment failed")
	}
	if err := s.db.Vacuum(ctx); err != nil {
		log.Println("vacuum will run later:", err)
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func (s *clean) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	row, err := s.db.Find(ctx, req.Id)
	if err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &shopv1.Order{State: shopv1.State_STATE_FAILED, LastError: row.LastError}, nil
}

func (s *clean) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	_, err := s.db.Find(ctx, req.Id)
	if errors.Is(err, orderdb.ErrNotFound) {
		return &shopv1.DeleteOrderResponse{}, nil
	}
	if err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *clean) ImportOrders(stream shopv1.Shop_ImportOrdersServer) error {
	summary := &shopv1.ImportOrdersResponse{}
	for {
		order, err := stream.Recv()
		if err == io.EOF {
			return stream.SendAndClose(summary)
		}
		if err != nil {
			return err
		}
		if err := s.db.Insert(stream.Context(), order.Id); err != nil {
			summary.Failures = append(summary.Failures, &shopv1.ImportOrdersResponse_Failure{Id: order.Id, Error: err.Error()})
			continue
		}
		summary.Imported++
	}
}

func (s *clean) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	page := &shopv1.ListOrdersResponse{}
	for id := range strings.SplitSeq(req.Filter, ",") {
		order := &shopv1.Order{Id: id}
		if _, err := s.db.Find(ctx, id); err != nil {
			order.LastError = err.Error()
		}
		page.Orders = append(page.Orders, order)
	}
	return page, nil
}
