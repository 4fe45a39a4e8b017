// Package embedded keeps its service configs in files.
package embedded

import (
	"embed"

	"google.golang.org/grpc"
)

// want +2 `eager.json:3:43: retryableStatusCodes lists UNKNOWN` `eager.json:3:54: .* INTERNAL`
//
//go:embed eager.json
var eager string

var (
	//go:embed "careful.json"
	careful []byte

	// want +2 `configs/pay.json:3:28: .* ABORTED` `configs/comma.json:1:38: .* trailing comma`
	//
	//go:embed configs
	configs embed.FS
)

func options() []grpc.DialOption {
	comma, _ := configs.ReadFile("configs/comma.json")
	return []grpc.DialOption{
		grpc.WithDefaultServiceConfig(eager),
		grpc.WithDefaultServiceConfig(string(careful)),
		grpc.WithDefaultServiceConfig(string(comma)),
	}
}
