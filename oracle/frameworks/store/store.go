// Package store is the storage layer of the served packages. An order's id decides how a call on it ends.
package store

import (
	"errors"
	"os"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// The failures that callers can tell apart.
var (
	ErrNotFound      = errors.New("order not found")
	ErrAlreadyExists = errors.New("order already exists")
)

// Find fails with a sentinel.
func Find(id string) error {
	if id == "absent" {
		return ErrNotFound
	}
	return nil
}

var saved sync.Map

func init() { saved.Store("taken", true) }

// Save fails with a sentinel, or with an error that nobody tests for.
func Save(id string) error {
	if _, ok := saved.Load(id); ok {
		return ErrAlreadyExists
	}
	if id == "jam" {
		_, err := os.Stat(os.DevNull + "/orders")
		return err
	}
	return nil
}

// Lock fails with a status.
func Lock(id string) error {
	if id == "busy" {
		return status.Error(codes.Aborted, "a concurrent change won")
	}
	return nil
}
