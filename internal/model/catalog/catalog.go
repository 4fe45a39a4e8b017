// Package catalog is the one table of the 17 gRPC status codes.
package catalog

import (
	"strconv"
	"strings"
	"unicode"
)

// Code is a gRPC status code. Values above 16 are undefined, but can be sent.
type Code uint32

// The codes, with the names and numbers of google.golang.org/grpc/codes.
const (
	OK Code = iota
	Canceled
	Unknown
	InvalidArgument
	DeadlineExceeded
	NotFound
	AlreadyExists
	PermissionDenied
	ResourceExhausted
	FailedPrecondition
	Aborted
	OutOfRange
	Unimplemented
	Internal
	Unavailable
	DataLoss
	Unauthenticated
)

// Retry says whether a client may repeat a call that failed with a code.
type Retry string

// The kinds of retry advice.
const (
	RetryNever       Retry = "no"
	RetryAlways      Retry = "yes"
	RetryAfterDelay  Retry = "after-delay"
	RetryTransaction Retry = "transaction"
)

type row struct {
	name, wire string
	http       int
	retry      Retry
}

var table = [...]row{
	OK:                 {"OK", "OK", 200, RetryNever},
	Canceled:           {"Canceled", "CANCELLED", 499, RetryNever},
	Unknown:            {"Unknown", "UNKNOWN", 500, RetryNever},
	InvalidArgument:    {"InvalidArgument", "INVALID_ARGUMENT", 400, RetryNever},
	DeadlineExceeded:   {"DeadlineExceeded", "DEADLINE_EXCEEDED", 504, RetryNever},
	NotFound:           {"NotFound", "NOT_FOUND", 404, RetryNever},
	AlreadyExists:      {"AlreadyExists", "ALREADY_EXISTS", 409, RetryNever},
	PermissionDenied:   {"PermissionDenied", "PERMISSION_DENIED", 403, RetryNever},
	ResourceExhausted:  {"ResourceExhausted", "RESOURCE_EXHAUSTED", 429, RetryAfterDelay},
	FailedPrecondition: {"FailedPrecondition", "FAILED_PRECONDITION", 400, RetryNever},
	Aborted:            {"Aborted", "ABORTED", 409, RetryTransaction},
	OutOfRange:         {"OutOfRange", "OUT_OF_RANGE", 400, RetryNever},
	Unimplemented:      {"Unimplemented", "UNIMPLEMENTED", 501, RetryNever},
	Internal:           {"Internal", "INTERNAL", 500, RetryNever},
	Unavailable:        {"Unavailable", "UNAVAILABLE", 503, RetryAlways},
	DataLoss:           {"DataLoss", "DATA_LOSS", 500, RetryNever},
	Unauthenticated:    {"Unauthenticated", "UNAUTHENTICATED", 401, RetryNever},
}

// All returns the 17 codes in numeric order.
func All() []Code {
	all := make([]Code, len(table))
	for i := range all {
		all[i] = Code(i)
	}
	return all
}

// Defined reports whether c is one of the 17 codes.
func (c Code) Defined() bool { return c < Code(len(table)) }

// row describes an undefined code the way grpc and grpc-gateway treat it.
func (c Code) row() row {
	if c.Defined() {
		return table[c]
	}
	number := strconv.FormatUint(uint64(c), 10)
	return row{"Code(" + number + ")", "CODE(" + number + ")", 500, RetryNever}
}

// String returns the Go name, such as NotFound.
func (c Code) String() string { return c.row().name }

// Wire returns the name in service configs and .proto files, such as NOT_FOUND.
func (c Code) Wire() string { return c.row().wire }

// HTTP returns the status that grpc-gateway and connect answer with.
func (c Code) HTTP() int { return c.row().http }

// Retry returns the advice on repeating a call that failed with c.
func (c Code) Retry() Retry { return c.row().retry }

// Parse reads a code in any spelling: NotFound, NOT_FOUND, not-found, codes.NotFound or 5.
func Parse(text string) (Code, bool) {
	text = strings.TrimSpace(text)
	if number, err := strconv.ParseUint(text, 10, 32); err == nil {
		return Code(number), Code(number).Defined()
	}
	want := fold(strings.TrimPrefix(text, "codes."))
	for code, row := range table {
		if want == fold(row.name) || want == fold(row.wire) {
			return Code(code), true
		}
	}
	return 0, false
}

func fold(name string) string {
	return strings.Map(func(letter rune) rune {
		if letter == '_' || letter == '-' || letter == ' ' {
			return -1
		}
		return unicode.ToLower(letter)
	}, name)
}

// Join lists codes for a sentence: "NotFound, Aborted or Internal" for the conjunction "or".
func Join(codes []Code, conjunction string) string {
	var text strings.Builder
	for i, code := range codes {
		switch {
		case i == 0:
		case i == len(codes)-1:
			text.WriteString(" " + conjunction + " ")
		default:
			text.WriteString(", ")
		}
		text.WriteString(code.String())
	}
	return text.String()
}

// OnlyFromApplications reports whether the transport never produces c, so that a client sees it only if a server sends it.
func (c Code) OnlyFromApplications() bool {
	switch c {
	case InvalidArgument, NotFound, AlreadyExists, FailedPrecondition, Aborted, OutOfRange, DataLoss:
		return true
	default:
		return false
	}
}
