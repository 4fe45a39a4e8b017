// Command interfaces joins the handlers to their implementations.
package main

import (
	"os"

	"google.golang.org/grpc"

	"example.com/fixtures/src/link/interfaces/api"
	"example.com/fixtures/src/link/interfaces/backend"
	"example.com/fixtures/src/shopv1"
)

func printer() api.Printer {
	if os.Getenv("PRINTER") == "" {
		return backend.Silent{}
	}
	return backend.Thermal{}
}

func main() {
	s := grpc.NewServer()
	shopv1.RegisterShopServer(s, &api.Server{Orders: &backend.Shelf{}, Printer: printer(), Journal: backend.Tape{}})
}
