// Package leaks tells clients too much.
package leaks

import (
	"context"
	"fmt"
	"log"
	"os"
	"runtime/debug"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	"github.com/google/uuid"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
	"example.com/fixtures/src/support/orderdb"
	"example.com/fixtures/src/support/rpcerr"
	"example.com/fixtures/src/support/valid"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.SQL.ExecContext(ctx, "SELECT 1"); err != nil {
		return nil, status.Errorf(codes.Internal, "query: %v", err) // want `errleak/internal-error`
	}
	if _, err := os.ReadFile("/etc/shop/prices.json"); err != nil {
		return nil, status.Error(codes.Internal, "prices: "+err.Error()) // want `errleak/internal-error`
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, rpcerr.Because(err, "vacuum", codes.Unavailable) // want `errleak/internal-error`
	}
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	return nil, status.Errorf(codes.Internal, "listing failed\n%s", debug.Stack()) // want `errleak/stack`
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (resp *shopv1.Order, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = status.Errorf(codes.Internal, "panic: %v", p) // want `errleak/panic-value`
		}
	}()
	return req.Order, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return nil, status.Errorf(codes.Unauthenticated, "%s is not the password of %s", req.GetPassword(), req.GetUsername()) // want `errleak/secret`
}

func Authenticate(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	md, _ := metadata.FromIncomingContext(stream.Context())
	if tokens := md.Get("authorization"); len(tokens) > 1 {
		return status.Errorf(codes.Unauthenticated, "cannot use %s", tokens[0]) // want `errleak/secret`
	}
	return handler(srv, stream)
}

func Recovery() grpc.UnaryServerInterceptor {
	return recovery.UnaryServerInterceptor(recovery.WithRecoveryHandler(func(p any) error {
		return status.Error(codes.Internal, fmt.Sprint(p)) // want `errleak/panic-value`
	}))
}

type connectServer struct {
	shopv1connect.UnimplementedShopHandler
	db *orderdb.DB
}

func (s *connectServer) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if err := s.db.SQL.PingContext(ctx); err != nil {
		return nil, connect.NewError(connect.CodeUnavailable, err) // want `errleak/internal-error`
	}
	return connect.NewResponse(&shopv1.Order{}), nil
}

type connect2Server struct {
	shopv1connect2.UnimplementedShopHandler
	db *orderdb.DB
}

// connect v2 sends neither a cause nor a plain error's text.
func (s *connect2Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.db.SQL.PingContext(ctx); err != nil {
		return nil, connect2.NewError(connect2.CodeUnavailable, "the database is away").WithCause(err)
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, connect2.Errorf(connect2.CodeInternal, "vacuum: %v", err) // want `errleak/internal-error`
	}
	return &shopv1.Order{}, s.db.SQL.PingContext(ctx)
}

type discreet struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *discreet) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := uuid.Parse(req.Id); err != nil {
		return nil, status.Errorf(codes.InvalidArgument, "id: %v", err)
	}
	if err := s.db.Vacuum(ctx); err != nil {
		log.Printf("vacuum: %v\n%s", err, debug.Stack())
		return nil, status.Errorf(codes.Internal, "cannot read order %s", req.Id)
	}
	return &shopv1.Order{}, nil
}

func (s *discreet) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := valid.Order(req.Order); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	st, err := status.New(codes.Internal, "create failed").WithDetails(&errdetails.DebugInfo{Detail: string(debug.Stack())})
	if err != nil {
		return nil, status.Error(codes.Internal, "create failed")
	}
	return nil, st.Err()
}

func (s *discreet) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	return nil, status.Errorf(codes.InvalidArgument, "cannot resume at %q", req.PageToken)
}

func (s *discreet) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if len(req.Password) < 12 {
		return nil, status.Errorf(codes.InvalidArgument, "the password has %d letters", len(req.Password))
	}
	return nil, status.Errorf(codes.Unauthenticated, "%s cannot sign in", req.Username)
}
