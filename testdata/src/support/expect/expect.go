// Package expect holds a project's own test helpers.
package expect

import (
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// Text asserts the text alone.
func Text(t testing.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Fatalf("got %v, want %q", err, want)
	}
}

// Code asserts the code alone.
func Code(t testing.TB, want codes.Code, err error) {
	t.Helper()
	if got := status.Code(err); got != want {
		t.Fatalf("got %v, want %v", got, want)
	}
}

// Status asserts both.
func Status(t testing.TB, err error, code codes.Code, text string) {
	t.Helper()
	Code(t, code, err)
	Text(t, err, text)
}
