// Package main has a handler that no other package can reach.
package main

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
)

type Server struct{ shopv1.UnimplementedShopServer }

func (s *Server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return nil, errors.New("printer jam") // want `which clients see as Unknown; `
}

func main() {}
