//go:build deps

// Package fixtures keeps in go.mod the libraries that the fixtures and the rules' examples may import.
package fixtures

import (
	_ "connectrpc.com/connect"
	_ "connectrpc.com/connect/v2"
	_ "github.com/gogo/status"
	_ "github.com/google/go-cmp/cmp"
	_ "github.com/google/uuid"
	_ "github.com/googleapis/gax-go/v2"
	_ "github.com/grpc-ecosystem/go-grpc-middleware/retry"
	_ "github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/retry"
	_ "github.com/onsi/gomega"
	_ "github.com/pkg/errors"
	_ "github.com/stretchr/testify/suite"
	_ "golang.org/x/sync/errgroup"
	_ "golang.org/x/time/rate"
	_ "google.golang.org/genproto/googleapis/rpc/errdetails"
)
