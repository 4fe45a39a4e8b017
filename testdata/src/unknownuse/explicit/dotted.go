package explicit

import (
	"google.golang.org/grpc/codes"
	. "google.golang.org/grpc/status"
)

func dotted() error {
	return Errorf(codes.Unknown, "printer %d jammed", 2) // want `unknownuse/explicit`
}
