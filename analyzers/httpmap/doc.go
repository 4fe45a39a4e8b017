// Package httpmap reports wrong conversions between gRPC codes and HTTP statuses.
package httpmap

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

const (
	ruleToHTTP       = "httpmap/to-http"
	ruleFromHTTP     = "httpmap/from-http"
	ruleCodeAsStatus = "httpmap/code-as-status"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: ruleToHTTP, Severity: report.Error,
			What: "A code converted to the wrong HTTP status. It reads switches, if-chains, maps and lists of pairs over grpc's and connect's codes, and compares them with grpc-gateway's table. A near miss, such as 502 for Unavailable, is a warning.",
			Why:  "HTTP clients and proxies act on the status. 408 invites them to repeat a request that the caller gave up, 412 is about conditional headers, and 403 for Unauthenticated stops a client from signing in again.",
			Bad: `
func httpStatus(code codes.Code) int {
	switch code {
	case codes.NotFound:
		return http.StatusNotFound
	case codes.FailedPrecondition:
		return http.StatusPreconditionFailed
	}
	return http.StatusInternalServerError
}`,
			Good: `
func httpStatus(code codes.Code) int {
	switch code {
	case codes.NotFound:
		return http.StatusNotFound
	case codes.FailedPrecondition:
		return http.StatusBadRequest
	}
	return http.StatusInternalServerError
}`,
			Limits:   "Redirects, branches with a second condition and test files are not judged. A default is reported only if it gives Internal a status below 500. A handler may answer NotFound or AlreadyExists with success, or with any 4xx if it tests no other code.",
			Settings: "`http-profile: rest` also accepts 412 for FailedPrecondition and 416 for OutOfRange. 404 for PermissionDenied passes unless `hiding` is `permission-denied`.",
		},
		{
			ID: ruleFromHTTP, Severity: report.Error,
			What: "An HTTP status converted to the wrong code. The usual list (401 Unauthenticated, 404 NotFound, 503 Unavailable and so on), the reverse of grpc-gateway's table and grpc's own transport table all pass. So does a code with the status's very meaning, such as DeadlineExceeded for 408. It is a warning for a status that has no code of its own, such as 422.",
			Why:  "The code is all that the client learns of the backend's answer. With Internal for 503 it does not retry, and with PermissionDenied for 401 it does not refresh its credentials.",
			Bad: `
var codeOf = map[int]codes.Code{
	http.StatusNotFound:           codes.NotFound,
	http.StatusServiceUnavailable: codes.Internal,
}`,
			Good: `
var codeOf = map[int]codes.Code{
	http.StatusNotFound:           codes.NotFound,
	http.StatusServiceUnavailable: codes.Unavailable,
}`,
			Limits:   "Defaults and test files are not judged, and a range passes if the code suits any status in it. A branch that builds an error may blame the server for a 401 or a 403, since the credentials may be its own, and a lone test for 404 may answer anything.",
			Settings: "NotFound for 403 passes unless `hiding` is `permission-denied`.",
		},
		{
			ID: ruleCodeAsStatus, Severity: report.Error,
			What: "A code's number written as an HTTP status. The number is followed through the package's variables and helpers to net/http, gin, echo, fiber or fasthttp.",
			Why:  "Codes run from 0 to 16, and net/http panics on a status below 100. The client sees a broken connection instead of the error.",
			Bad: `
func writeError(w http.ResponseWriter, err error) {
	st := status.Convert(err)
	http.Error(w, st.Message(), int(st.Code()))
}`,
			Good: `
func writeError(w http.ResponseWriter, err error) {
	st := status.Convert(err)
	switch st.Code() {
	case codes.NotFound:
		http.Error(w, st.Message(), http.StatusNotFound)
	default:
		http.Error(w, st.Message(), http.StatusInternalServerError)
	}
}`,
			Limits: "A function that first compares the number with a bound such as 400 is taken to carry HTTP statuses in codes, and passes. Helpers in other packages are not followed.",
		},
	}
}
