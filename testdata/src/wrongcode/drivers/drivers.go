// Package drivers reads the failures of database drivers and of Kubernetes.
package drivers

import (
	"context"
	"errors"

	pgx "github.com/jackc/pgx/v5"
	redis "github.com/redis/go-redis/v9"
	"go.mongodb.org/mongo-driver/v2/mongo"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"gorm.io/gorm"
	apierrors "k8s.io/apimachinery/pkg/api/errors"

	"example.com/fixtures/src/shopv1"
)

type cluster interface {
	Get(name string) error
	Create(name string) error
	Update(name, version string) error
}

type server struct {
	shopv1.UnimplementedShopServer
	postgres  *pgx.Conn
	orm       *gorm.DB
	cache     *redis.Client
	documents *mongo.Collection
	cluster   cluster
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	var id string
	if err := s.postgres.QueryRow(ctx, "SELECT id FROM orders WHERE id = $1", req.Id).Scan(&id); errors.Is(err, pgx.ErrNoRows) {
		return nil, status.Error(codes.Internal, "postgres") // want `NotFound.*wrongcode/not-found`
	}
	if err := s.orm.First(&id, "id = ?", req.Id).Error; errors.Is(err, gorm.ErrRecordNotFound) {
		return nil, status.Error(codes.Internal, "orm") // want `NotFound.*wrongcode/not-found`
	}
	if _, err := s.cache.Get(ctx, "order:"+req.Id).Result(); err == redis.Nil {
		return nil, status.Error(codes.Internal, "cache") // want `NotFound.*wrongcode/not-found`
	}
	if err := s.documents.FindOne(ctx, map[string]string{"_id": req.Id}).Err(); errors.Is(err, mongo.ErrNoDocuments) {
		return nil, status.Error(codes.Internal, "documents") // want `NotFound.*wrongcode/not-found`
	}
	if err := s.cluster.Get(req.Id); apierrors.IsNotFound(err) {
		return nil, status.Error(codes.Internal, "cluster") // want `NotFound.*wrongcode/not-found`
	}
	return &shopv1.Order{Id: id}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := s.documents.InsertOne(ctx, req.Order); mongo.IsDuplicateKeyError(err) {
		return nil, status.Error(codes.Internal, "documents") // want `AlreadyExists.*wrongcode/already-exists`
	}
	if err := s.orm.Create(req.Order).Error; errors.Is(err, gorm.ErrDuplicatedKey) {
		return nil, status.Error(codes.Internal, "orm") // want `AlreadyExists.*wrongcode/already-exists`
	}
	if err := s.cluster.Create(req.GetOrder().GetId()); apierrors.IsAlreadyExists(err) {
		return nil, status.Error(codes.Internal, "cluster") // want `AlreadyExists.*wrongcode/already-exists`
	}
	return req.Order, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	err := s.cluster.Update(req.Id, req.Etag)
	switch {
	case apierrors.IsNotFound(err):
		return nil, status.Error(codes.NotFound, "no such order")
	case apierrors.IsConflict(err):
		return nil, status.Error(codes.Internal, "cluster") // want `Aborted.*wrongcode/conflict`
	case err != nil:
		return nil, status.Error(codes.Internal, "cluster")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
