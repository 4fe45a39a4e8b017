// Command defensive has a store that fails at several depths.
package main

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc"

	"example.com/fixtures/src/link/defensive/api"
	"example.com/fixtures/src/shopv1"
)

type store struct {
	db    *sql.DB
	cache map[string]bool
}

func (s *store) Charge(ctx context.Context, id string) error { return s.write(ctx, id) }

func (s *store) write(ctx context.Context, id string) error {
	_, err := s.db.ExecContext(ctx, "UPDATE orders SET paid = 1 WHERE id = ?", id)
	return err
}

func (s *store) Forget(ctx context.Context, id string) error { return s.evict(id) }

func (s *store) evict(id string) error {
	if s.cache == nil {
		return errors.New("the cache was never made")
	}
	delete(s.cache, id)
	return nil
}

func (s *store) Open(ctx context.Context, user string) error {
	if s.cache == nil {
		return errors.New("the cache was never made")
	}
	s.cache[user] = true
	return nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &api.Server{Store: &store{}}) }
