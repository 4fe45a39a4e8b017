// Package capraised lets its policy make more than five attempts.
package capraised

import "google.golang.org/grpc"

var _ = []grpc.DialOption{
	grpc.WithMaxCallAttempts(9),
	grpc.WithDefaultServiceConfig(`{"methodConfig": [{"name": [{}], "retryPolicy": {
		"maxAttempts": 9, "initialBackoff": "1s", "maxBackoff": "1s", "backoffMultiplier": 1, "retryableStatusCodes": [14]}}]}`),
}
