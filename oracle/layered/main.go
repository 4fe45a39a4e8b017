// Command layered is a service whose handlers, store and interceptors meet only here.
package main

import (
	"context"
	"log"
	"net"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/layered/edge"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/layered/memory"
	"github.com/grpcstatuslint/grpcstatuslint/oracle/layered/shop"
)

func newServer() *grpc.Server {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(edge.Authenticate, edge.Translate))
	shopv1.RegisterShopServer(s, shop.New(&memory.Store{Orders: map[string]*shopv1.Order{}}))
	return s
}

func main() {
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	log.Println("serving on", listener.Addr())
	log.Fatal(newServer().Serve(listener))
}
