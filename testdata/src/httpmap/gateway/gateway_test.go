package gateway

import "google.golang.org/grpc/codes"

var expected = map[codes.Code]int{codes.FailedPrecondition: 412}
