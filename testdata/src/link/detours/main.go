// Command detours has failures that only some data leads to, beside those that any call can meet.
package main

import (
	"context"
	"database/sql"
	"fmt"
	"os"

	"github.com/golang-jwt/jwt/v5"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	db     *sql.DB
	log    *os.File
	script []byte
	key    []byte
}

func (s *server) purge(ctx context.Context) (err error) {
	if s.script == nil {
		if s.script, err = os.ReadFile("purge.sql"); err != nil {
			return err
		}
	}
	_, err = s.db.ExecContext(ctx, string(s.script))
	return err
}

// The message cites the statement, which every call runs, and not the file.
func (s *server) DeleteOrder(ctx context.Context, _ *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, s.purge(ctx) // want `from detours.server.purge \(main.go:32\).*unknownuse/plain-error`
}

type shopKey struct{}

func (s *server) shop(ctx context.Context) (string, error) {
	name, ok := ctx.Value(shopKey{}).(string)
	if !ok {
		if err := s.db.QueryRowContext(ctx, "SELECT max(name) FROM shops").Scan(&name); err != nil {
			return "", err
		}
	}
	return name, nil
}

func (s *server) withShop(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	name, err := s.shop(ctx)
	if err != nil {
		return nil, err // want `unknownuse/plain-error`
	}
	return next(context.WithValue(ctx, shopKey{}, name), req)
}

// The interceptor has left the shop in the context, so no query runs here.
func (s *server) GetOrder(ctx context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	name, err := s.shop(ctx)
	if err != nil {
		return nil, err
	}
	return &shopv1.Order{Id: name}, nil
}

func (s *server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	token, err := jwt.NewWithClaims(jwt.SigningMethodHS256, jwt.MapClaims{"sub": req.Username}).SignedString(s.key)
	if err != nil {
		return nil, err
	}
	return &shopv1.LoginResponse{Token: token}, nil
}

// What fails here is the file. The status is only mentioned, so no code is lost.
func (s *server) finish(err error) error {
	if syncErr := s.log.Sync(); syncErr != nil {
		return fmt.Errorf("%v, after %v", syncErr, err)
	}
	return err
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.OrderId == "" {
		return nil, s.finish(status.Error(codes.InvalidArgument, "order_id is required")) // want `unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}

func textOf(cell any) (string, error) {
	text, ok := cell.(string)
	if !ok {
		return "", fmt.Errorf("the cell holds a %T", cell)
	}
	return text, nil
}

var rows interface {
	GetCell(ctx context.Context, key string) any
}

// The type of a stored value is a matter of the schema, and no call can change it.
func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	token, err := textOf(rows.GetCell(ctx, req.Filter))
	return &shopv1.ListOrdersResponse{NextPageToken: token}, err
}

func main() {
	s := &server{}
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(s.withShop)), s)
}
