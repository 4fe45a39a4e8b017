// Package allowed is checked with ResourceExhausted among the retry codes.
package allowed

import (
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/retry"
	"google.golang.org/grpc/codes"
)

const config = `{"methodConfig": [{"name": [{}], "retryPolicy": {
	"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
	"retryableStatusCodes": ["RESOURCE_EXHAUSTED", "INTERNAL"]}}]}` // want `lists INTERNAL`

var _ = retry.WithCodes(codes.Unavailable, codes.ResourceExhausted)
