package main

import (
	"google.golang.org/grpc"

	"example.com/fixtures/src/link/catchall/api"
	"example.com/fixtures/src/link/catchall/edge"
	"example.com/fixtures/src/shopv1"
)

// A test's server says nothing of the real one.
func testServer() {
	s := grpc.NewServer(grpc.StreamInterceptor(edge.Spare))
	shopv1.RegisterShopServer(s, &api.Server{})
}
