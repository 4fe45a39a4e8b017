package undefined

import (
	"net/http"

	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func fromCarrier(resp *http.Response) error {
	if resp.StatusCode >= http.StatusBadRequest {
		return status.Error(codes.Code(resp.StatusCode), "the carrier refused") // want `HTTP status.*wrongcode/undefined-code`
	}
	return nil
}

// This number is a code already.
func fromStored(stored *spb.Status) error {
	return status.Error(codes.Code(stored.Code), stored.Message)
}

// The name of a parameter does not show what it holds, and this one is checked.
func codeOfHeader(httpCode int) codes.Code {
	if httpCode <= 16 {
		return codes.Code(httpCode)
	}
	return codes.Internal
}
