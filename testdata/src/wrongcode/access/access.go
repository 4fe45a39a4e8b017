// Package access refuses callers.
package access

import (
	"context"
	"crypto/subtle"
	"errors"
	"time"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"golang.org/x/time/rate"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var (
	errTokenExpired     = errors.New("token expired")
	errPermissionDenied = errors.New("permission denied")
)
var expiry map[string]time.Time

func verify(token string) error {
	if time.Now().After(expiry[token]) {
		return errTokenExpired
	}
	return nil
}

var admins map[string]bool

func authorize(user string) error {
	if !admins[user] {
		return errPermissionDenied
	}
	return nil
}

func Authenticate(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	md, _ := metadata.FromIncomingContext(ctx)
	tokens := md.Get("authorization")
	if len(tokens) == 0 {
		return nil, status.Error(codes.InvalidArgument, "no authorization header") // want `Unauthenticated.*wrongcode/unauthenticated`
	}
	if err := verify(tokens[0]); errors.Is(err, errTokenExpired) {
		return nil, status.Error(codes.PermissionDenied, "refused") // want `Unauthenticated.*wrongcode/unauthenticated`
	}
	return handler(ctx, req)
}

func Middleware() grpc.StreamServerInterceptor {
	return auth.StreamServerInterceptor(func(ctx context.Context) (context.Context, error) {
		token, err := auth.AuthFromMD(ctx, "bearer")
		if err != nil {
			return nil, err
		}
		if verify(token) != nil {
			return nil, status.Error(codes.Internal, "invalid auth token") // want `Unauthenticated.*wrongcode/unauthenticated`
		}
		return ctx, nil
	})
}

type server struct {
	shopv1.UnimplementedShopServer
	user        string
	hashes      map[string][]byte
	limiter     *rate.Limiter
	used, quota int
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if subtle.ConstantTimeCompare(s.hashes[req.Username], []byte(req.Password)) != 1 {
		return nil, status.Error(codes.PermissionDenied, "invalid username or password") // want `Unauthenticated.*wrongcode/unauthenticated`
	}
	return &shopv1.LoginResponse{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := authorize(s.user); errors.Is(err, errPermissionDenied) {
		return nil, status.Error(codes.Unauthenticated, "refused") // want `PermissionDenied.*wrongcode/permission-denied`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if !admins[s.user] {
		return nil, status.Error(codes.Internal, "permission denied") // want `PermissionDenied.*wrongcode/permission-denied`
	}
	if !s.limiter.Allow() {
		return nil, status.Error(codes.Internal, "not now") // want `ResourceExhausted.*wrongcode/resource-exhausted`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if s.used >= s.quota {
		return nil, status.Error(codes.PermissionDenied, "quota exceeded") // want `ResourceExhausted.*wrongcode/resource-exhausted`
	}
	return req.Order, nil
}

// With no policy set, a refusal may be hidden or plain.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := authorize(s.user); errors.Is(err, errPermissionDenied) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := authorize(s.user); err != nil {
		return nil, status.Error(codes.PermissionDenied, "permission denied")
	}
	if !s.limiter.Allow() {
		return nil, status.Error(codes.ResourceExhausted, "rate limit exceeded")
	}
	return &shopv1.ListOrdersResponse{}, nil
}
