package shopv1

import (
	"context"
	"net/http"
)

// RegisterShopHandlerServer stands for the function that grpc-gateway generates, whose mux is its own.
func RegisterShopHandlerServer(ctx context.Context, mux *http.ServeMux, server ShopServer) error {
	return nil
}
