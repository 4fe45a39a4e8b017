// Command catchall installs the interceptors above the handlers' package.
package main

import (
	"google.golang.org/grpc"

	"example.com/fixtures/src/link/catchall/api"
	"example.com/fixtures/src/link/catchall/edge"
	"example.com/fixtures/src/shopv1"
)

func main() {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(edge.Log, edge.Translate))
	shopv1.RegisterShopServer(s, &api.Server{})
}
