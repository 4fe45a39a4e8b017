// Command shop serves the example service.
package main

import (
	"flag"
	"log"
	"net"

	"google.golang.org/grpc"

	"example.com/shop/server"
	"example.com/shop/shopv1"
)

func main() {
	address := flag.String("listen", "localhost:50051", "the `address` to serve on")
	receipts := flag.String("receipts", ".", "the `folder` to write receipts to")
	flag.Parse()

	listener, err := net.Listen("tcp", *address)
	if err != nil {
		log.Fatal(err)
	}
	grpcServer := grpc.NewServer()
	shopv1.RegisterShopServer(grpcServer, &server.Server{Receipts: *receipts})
	log.Fatal(grpcServer.Serve(listener))
}
