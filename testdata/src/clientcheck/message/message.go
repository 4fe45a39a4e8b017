// Package message examines errors that come from no call in sight.
package message

import (
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// Job may or may not make an RPC.
type Job interface {
	Run(...grpc.CallOption) error
}

// Whoever reads a status's message expects an RPC's error.
func soldOut(job Job) bool {
	return status.Convert(job.Run()).Message() == "sold out" // want `clientcheck/error-text`
}

// Any error has a text.
func diskFull(job Job) bool {
	err := job.Run()
	return err != nil && strings.Contains(err.Error(), "disk full")
}

func lastSeatGone(job Job) bool {
	st := status.Convert(job.Run())
	return st.Code() == codes.FailedPrecondition && st.Message() == "sold out"
}
