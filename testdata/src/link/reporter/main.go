// Command reporter has an interceptor that can fail by itself while it reports an error.
package main

import (
	"context"
	"database/sql"
	"encoding/json"
	"os"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func report(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	reply, err := handler(ctx, req)
	if err != nil {
		text, encodeErr := json.Marshal(req)
		if encodeErr != nil {
			return nil, encodeErr
		}
		_, _ = os.Stderr.Write(text)
	}
	return reply, err
}

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, status.Error(codes.Internal, "id is required") // want `use InvalidArgument`
	}
	return &shopv1.Order{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(report)), &server{db: &sql.DB{}})
}
