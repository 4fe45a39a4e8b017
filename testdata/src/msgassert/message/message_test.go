package message

import (
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

var job Job

// Whoever reads a status's message expects an RPC's error.
func TestMessage(t *testing.T) {
	if status.Convert(job.Run()).Message() != "sold out" { // want `msgassert/text-only`
		t.Fail()
	}
}

func TestMessageAndCode(t *testing.T) {
	if st := status.Convert(job.Run()); st.Code() != codes.FailedPrecondition || st.Message() != "sold out" {
		t.Fail()
	}
}

func TestTextOfAnyError(t *testing.T) {
	if job.Run().Error() != "disk full" {
		t.Fail()
	}
}
