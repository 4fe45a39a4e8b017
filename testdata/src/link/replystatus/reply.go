// Package replystatus reads the message of a status that is data, and of one that is an RPC's error.
package replystatus

import (
	"strings"

	spb "google.golang.org/genproto/googleapis/rpc/status"
)

// BatchResponse stands for a generated message.
type BatchResponse struct {
	Status *spb.Status
}

func (*BatchResponse) Reset()         {}
func (*BatchResponse) String() string { return "" }
func (*BatchResponse) ProtoMessage()  {}

func IsFull(reply *BatchResponse) bool {
	return strings.Contains(reply.Status.GetMessage(), "is full")
}

// Attempt keeps how a call has ended.
type Attempt struct {
	Status *spb.Status
}

func WasFull(attempt *Attempt) bool {
	return strings.Contains(attempt.Status.GetMessage(), "is full") // want `clientcheck/error-text`
}
