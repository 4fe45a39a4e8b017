// Package shopv1 is the generated API of the example service.
package shopv1

//go:generate protoc -I.. --go_out=paths=source_relative:.. --go-grpc_out=paths=source_relative:.. shopv1/shop.proto
