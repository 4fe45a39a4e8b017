package gateway

import "google.golang.org/grpc/codes"

type codePair struct {
	rpc codes.Code
	web int
}

var swappedAnswers = []codePair{
	{codes.NotFound, 404},
	{codes.Unauthenticated, 403},  // want `Unauthenticated to HTTP 403`
	{codes.PermissionDenied, 401}, // want `PermissionDenied to HTTP 401`
}

var rightAnswers = []codePair{{codes.NotFound, 404}, {codes.Unauthenticated, 401}, {codes.Aborted, 409}}

var numberedFaults = []struct {
	rpc    codes.Code
	number int
}{{codes.NotFound, 101}, {codes.Internal, 102}, {codes.Aborted, 201}}
