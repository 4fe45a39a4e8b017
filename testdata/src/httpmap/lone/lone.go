// Package lone answers one code with a status of its own choice.
package lone

import (
	"net/http"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// It tests twice, but for one code.
func twice(w http.ResponseWriter, first, second error) {
	if status.Code(first) == codes.NotFound {
		w.WriteHeader(http.StatusForbidden)
		return
	}
	if status.Code(second) == codes.NotFound {
		w.WriteHeader(http.StatusForbidden)
	}
}

func table(w http.ResponseWriter, err error) {
	if status.Code(err) == codes.NotFound {
		w.WriteHeader(http.StatusForbidden) // want `httpmap/to-http`
		return
	}
	if status.Code(err) == codes.Unavailable {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
}
