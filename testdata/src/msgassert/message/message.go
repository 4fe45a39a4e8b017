// Package message is tested through an interface, so no RPC is in sight.
package message

import "google.golang.org/grpc"

// Job may or may not make an RPC.
type Job interface {
	Run(...grpc.CallOption) error
}
