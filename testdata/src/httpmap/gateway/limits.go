package gateway

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

const longestName = 512

// A limit is no HTTP status for having a name.
func checkName(name string) error {
	if len(name) > longestName {
		return status.Error(codes.InvalidArgument, "the name is too long")
	}
	return nil
}
