// Package clean makes the same checks on what the server itself supplies.
package clean

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"buf.build/go/protovalidate"
	"github.com/google/uuid"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
	"example.com/fixtures/src/support/valid"
)

type config struct{ Bucket, Timeout, Sample string }

func (c config) Validate() error {
	if c.Bucket == "" {
		return errors.New("bucket is required")
	}
	return nil
}

type server struct {
	shopv1.UnimplementedShopServer
	config   config
	db       *orderdb.DB
	upstream shopv1.ShopClient
	orders   map[string]*shopv1.Order
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	row, err := s.db.Find(ctx, req.GetId())
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	if err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	if row.Owner == "" {
		return nil, status.Error(codes.Internal, "the order has no owner")
	}
	if row.ID != req.Id {
		return nil, status.Error(codes.Internal, "the index is wrong")
	}
	if _, err := strconv.Atoi(row.Total); err != nil {
		return nil, status.Error(codes.DataLoss, "the total is damaged")
	}

	var order shopv1.Order
	if err := json.Unmarshal(row.Document, &order); err != nil {
		return nil, status.Error(codes.DataLoss, "the order is damaged")
	}
	if err := valid.Order(&order); err != nil {
		return nil, status.Error(codes.Internal, "the stored order is unsound")
	}
	return &order, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if s.config.Bucket == "" {
		return nil, status.Error(codes.Internal, "bucket is required")
	}
	if err := s.config.Validate(); err != nil {
		return nil, status.Error(codes.Internal, "bad configuration")
	}
	if _, err := time.ParseDuration(s.config.Timeout); err != nil {
		return nil, status.Error(codes.Internal, "invalid timeout")
	}
	if _, err := strconv.Atoi(os.Getenv("SHARDS")); err != nil {
		return nil, status.Error(codes.Internal, "invalid shard count")
	}
	if err := valid.SKU(s.config.Sample); err != nil {
		return nil, status.Error(codes.Internal, "bad sample")
	}
	return &shopv1.ListOrdersResponse{}, valid.Token(s.config.Sample)
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	created, err := s.upstream.CreateOrder(ctx, req)
	if err != nil {
		return nil, err
	}
	if created.GetId() == "" {
		return nil, status.Error(codes.Internal, "id is empty")
	}
	if _, err := uuid.Parse(created.Id); err != nil {
		return nil, status.Error(codes.Internal, "invalid id")
	}
	if err := protovalidate.Validate(created); err != nil {
		return nil, status.Error(codes.Internal, "upstream is unsound")
	}
	if _, err := proto.Marshal(req); err != nil {
		return nil, status.Error(codes.Internal, "cannot keep a copy")
	}
	return created, nil
}

// The request only chooses the work; it is the work that fails.
func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if req.Etag != "" {
		if err := s.db.Vacuum(ctx); err != nil {
			return nil, status.Error(codes.Internal, "vacuum failed")
		}
	}
	if req.Id != "" && s.db == nil {
		return nil, status.Error(codes.Internal, "no database")
	}
	if err := os.Remove(filepath.Join(s.config.Bucket, req.Id)); err != nil {
		return nil, status.Error(codes.Internal, "remove failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.AmountCents <= 0 {
		return nil, status.Error(codes.InvalidArgument, "the amount must be positive")
	}
	if order := s.orders[req.OrderId]; order != nil && len(order.Items) == 0 {
		return nil, status.Error(codes.Internal, "a stored order has no items")
	}
	return nil, status.Error(codes.Internal, "the till is broken")
}

func requireBucket(name string) error {
	if name == "" {
		return status.Error(codes.Internal, "no bucket")
	}
	return nil
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if err := requireBucket(s.config.Bucket); err != nil {
		return err
	}
	feed, err := s.upstream.WatchOrders(stream.Context(), req)
	if err != nil {
		return err
	}
	order, err := feed.Recv()
	if err != nil {
		return err
	}
	if order.Id == "" {
		return status.Error(codes.Internal, "upstream sent no id")
	}
	return stream.Send(order)
}
