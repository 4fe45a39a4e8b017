package catalog

// FromHTTP returns the codes for an HTTP backend's status, best first, or nil if it is no HTTP status with an RPC meaning.
func FromHTTP(status int) []Code {
	switch status {
	case 401:
		return []Code{Unauthenticated}
	case 403:
		return []Code{PermissionDenied}
	case 404:
		return []Code{NotFound}
	case 409:
		return []Code{Aborted, AlreadyExists}
	case 412:
		return []Code{FailedPrecondition}
	case 416:
		return []Code{OutOfRange}
	case 429:
		return []Code{ResourceExhausted}
	case 499:
		return []Code{Canceled}
	case 500:
		return []Code{Internal, Unknown, DataLoss}
	case 501:
		return []Code{Unimplemented}
	case 502, 503:
		return []Code{Unavailable}
	case 504:
		return []Code{DeadlineExceeded}
	}
	switch status / 100 {
	case 2:
		return []Code{OK}
	case 4:
		return []Code{InvalidArgument}
	case 5:
		return []Code{Internal}
	}
	return nil
}
