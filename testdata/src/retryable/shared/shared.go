// Package shared passes another package's constants to grpc.
package shared

import (
	"google.golang.org/grpc"

	"example.com/fixtures/src/retryable/shared/defaults"
)

var (
	reportedWhereDeclared = grpc.WithDefaultServiceConfig(defaults.Whole)
	wrongOnlyHere         = grpc.WithDefaultServiceConfig(defaults.Entry) // want `"retryPolicy" is read only in a methodConfig entry`
)
