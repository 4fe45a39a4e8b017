// Command decorator registers only the wrapped service.
package main

import (
	"google.golang.org/grpc"

	"example.com/fixtures/src/link/decorator/core"
	"example.com/fixtures/src/link/decorator/edge"
	"example.com/fixtures/src/shopv1"
)

func main() { shopv1.RegisterShopServer(grpc.NewServer(), edge.Wrap(&core.Service{})) }
