package gateway

import (
	"fmt"
	"net/http"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func casts(w http.ResponseWriter, err error) *http.Response {
	w.WriteHeader(int(status.Code(err))) // want `a code's number, 0 to 16, is used as an HTTP status`
	w.WriteHeader(int(codes.NotFound))   // want `a code's number`
	number := int(connect.CodeOf(err))   // want `a code's number`
	http.Error(w, "failed", number)
	reply(w, int(status.Convert(err).Proto().GetCode())) // want `a code's number`
	reply(w, bySwitch(status.Code(err)))
	return &http.Response{StatusCode: int(status.Code(err))} // want `a code's number`
}

func reply(w http.ResponseWriter, code int) { w.WriteHeader(code) }

func HTTPStatus(code codes.Code) int { return int(code) } // want `a code's number`

func body(w http.ResponseWriter, code int) { fmt.Fprintf(w, `{"code": %d}`, code) }

func inBody(w http.ResponseWriter, err error) { body(w, int(status.Code(err))) }

// This project carries HTTP statuses in codes.
func carried(w http.ResponseWriter, code codes.Code) {
	if code >= 400 {
		w.WriteHeader(int(code))
	}
}
