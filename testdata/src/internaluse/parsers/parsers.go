// Package parsers answers a request that does not parse with a server fault.
package parsers

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/rpcerr"
)

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	id, err := uuid.Parse(req.GetId())
	if err != nil {
		return nil, status.Errorf(codes.Internal, "%v", err) // want `InvalidArgument.*internaluse/request-parse`
	}
	return &shopv1.Order{Id: id.String()}, nil
}

type cursor struct{ After string }

func decodeCursor(token string) (cursor, error) {
	var c cursor
	raw, err := base64.RawURLEncoding.DecodeString(token)
	if err != nil {
		return c, fmt.Errorf("decode: %w", err)
	}
	if err := json.Unmarshal(raw, &c); err != nil {
		return c, fmt.Errorf("unmarshal: %w", err)
	}
	return c, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	c, err := decodeCursor(req.PageToken)
	if err != nil {
		return nil, rpcerr.Because(err, "cursor", codes.Internal) // want `InvalidArgument.*internaluse/(request-parse|validator)`
	}
	if _, err := regexp.Compile("^" + req.Filter); err != nil {
		return nil, status.Error(codes.Internal, err.Error()) // want `InvalidArgument.*internaluse/request-parse`
	}
	return &shopv1.ListOrdersResponse{NextPageToken: c.After}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	var labels map[string]string
	if err := json.Unmarshal(req.GetOrder().GetMetadata(), &labels); err != nil {
		return nil, status.Error(codes.DataLoss, "labels") // want `InvalidArgument.*internaluse/request-parse`
	}
	if _, err := url.Parse(labels["callback"]); err != nil {
		return nil, status.Error(codes.Internal, "callback") // want `InvalidArgument.*internaluse/request-parse`
	}
	return req.Order, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := strconv.ParseInt(strings.Trim(req.Etag, `"`), 10, 64); err != nil {
		return nil, status.Error(codes.Internal, "etag") // want `InvalidArgument.*internaluse/request-parse`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	since, err := time.Parse(time.RFC3339, req.Filter)
	if err != nil {
		return status.Errorf(codes.Internal, "since: %v", err) // want `InvalidArgument.*internaluse/request-parse`
	}
	window, err := time.ParseDuration(req.PageToken)
	if err != nil {
		return status.Errorf(codes.Internal, "window: %v", err) // want `InvalidArgument.*internaluse/request-parse`
	}
	return stream.Send(&shopv1.Order{Etag: since.Add(window).String()})
}

func (s *server) SyncOrders(stream shopv1.Shop_SyncOrdersServer) error {
	for {
		order, err := stream.Recv()
		if err != nil {
			return err
		}
		if _, err := url.ParseRequestURI(order.Id); err != nil {
			return status.Error(codes.Internal, "id") // want `InvalidArgument.*internaluse/request-parse`
		}
	}
}
