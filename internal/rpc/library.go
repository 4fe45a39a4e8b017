package rpc

import "strings"

// MakesStatus reports whether importing the package lets code build a status.
func MakesStatus(path string) bool {
	return path == "google.golang.org/grpc/status" || path == "google.golang.org/grpc/codes" || path == "connectrpc.com/connect"
}

// IsModelled reports whether the package is described by a table here instead of being analysed.
func IsModelled(path string) bool {
	return strings.HasPrefix(path+"/", "google.golang.org/grpc/") || path == "connectrpc.com/connect"
}

// IsStandard reports whether the import path has the form of the standard library's.
func IsStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}
