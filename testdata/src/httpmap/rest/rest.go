// Package rest is checked under the rest profile, and hides absent entities as PermissionDenied.
package rest

import "google.golang.org/grpc/codes"

var statusOf = map[codes.Code]int{
	codes.FailedPrecondition: 412,
	codes.OutOfRange:         416,
	codes.NotFound:           403,
	codes.Canceled:           408, // want `use 499`
	codes.PermissionDenied:   404, // want `use 403`
}

var likeTheGateway = map[codes.Code]int{codes.FailedPrecondition: 400, codes.Aborted: 409}
