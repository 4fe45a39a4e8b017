// Command indirect has causes that show only through another step.
package main

import (
	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var db *orderdb.DB

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &fallback{})
	shopv1.RegisterShopServer(grpc.NewServer(), &replaced{})
	shopv1.RegisterShopServer(grpc.NewServer(), &built{})
	shopv1.RegisterShopServer(grpc.NewServer(), &downstream{})
	shopv1.RegisterShopServer(grpc.NewServer(), &looping{})
}
