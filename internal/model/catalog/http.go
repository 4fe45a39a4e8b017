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

// FromTransport returns the code that grpc-go and connect give to an HTTP failure that carries no RPC status.
func FromTransport(status int) Code {
	switch status {
	case 400:
		return Internal
	case 401:
		return Unauthenticated
	case 403:
		return PermissionDenied
	case 404:
		return Unimplemented
	case 429, 502, 503, 504:
		return Unavailable
	}
	return Unknown
}

// SameMeaning returns the codes that say just what an HTTP status says, where FromHTTP has only the fallback of its class.
func SameMeaning(status int) []Code {
	switch status {
	case 405, 505:
		return []Code{Unimplemented}
	case 407, 511:
		return []Code{Unauthenticated}
	case 408:
		return []Code{DeadlineExceeded}
	case 410:
		return []Code{NotFound}
	case 402, 413, 431, 507:
		return []Code{ResourceExhausted}
	case 423, 424, 428:
		return []Code{FailedPrecondition}
	case 451:
		return []Code{PermissionDenied}
	}
	return nil
}

// REST returns the status that REST APIs use for c. It differs from HTTP for two codes.
func (c Code) REST() int {
	switch c {
	case FailedPrecondition:
		return 412
	case OutOfRange:
		return 416
	default:
		return c.HTTP()
	}
}
