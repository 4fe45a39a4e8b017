// Package intests has tests that hand service configs to grpc.
package intests
