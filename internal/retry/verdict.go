// Package retry turns what is wrong with a retry policy into findings.
package retry

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// The rules of the retryable analyzer. They are named here because a JSON file is judged without it.
const (
	RuleUnsafeCode = "retryable/unsafe-code"
	RuleRejected   = "retryable/rejected"
	RuleIgnored    = "retryable/ignored"
	RuleNoMatch    = "retryable/no-match"
)

// Verdict says how wrong it is to retry a code.
type Verdict struct {
	Severity report.Severity
	// Harm is a clause that says what goes wrong, such as "the same request fails the same way".
	Harm string
}

// Judge reports whether it is wrong to repeat a call that failed with code.
// Idempotent says that every method concerned is declared idempotent.
func Judge(code catalog.Code, idempotent bool, with *settings.Effective) (Verdict, bool) {
	if code.Retry() == catalog.RetryAlways || slices.Contains(with.RetryCodes, code) {
		return Verdict{}, false
	}
	switch code {
	case catalog.ResourceExhausted:
		return Verdict{report.Warning, "a caller over its quota adds to the load"}, true
	case catalog.Internal, catalog.Unknown, catalog.Aborted:
		if idempotent {
			return Verdict{report.Warning, "a call that is safe to repeat will likely fail again"}, true
		}
	default:
	}
	return Verdict{report.Error, harm(code)}, true
}

func harm(code catalog.Code) string {
	switch code {
	case catalog.OK:
		return "success is never retried"
	case catalog.Internal, catalog.Unknown:
		return "a call that failed half way may take effect twice"
	case catalog.DeadlineExceeded:
		return "a call that timed out may take effect twice"
	case catalog.Canceled:
		return "a call that was given up is sent again"
	case catalog.Aborted:
		return "one call is repeated where the whole transaction must be"
	default:
		return "a call is repeated although its answer cannot change"
	}
}

// consequence continues a sentence that names the listed code.
func (v Verdict) consequence(code catalog.Code) string {
	if code == catalog.OK {
		return "but " + v.Harm
	}
	return "so " + v.Harm
}
