// Command blameless pairs failures that are not worth a finding with look-alikes that are.
package main

import (
	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var db *orderdb.DB

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &waiting{})
	shopv1.RegisterShopServer(grpc.NewServer(), &values{})
	shopv1.RegisterShopServer(grpc.NewServer(), &encoding{})
	shopv1.RegisterShopServer(grpc.NewServer(), &hiding{})
	shopv1.RegisterShopServer(grpc.NewServer(), &rows{})
}
