// Package api is the error contract of an RPC as plain data: the codes that a client can receive, and when.
//
// The analysis fills it. The codes command and the policy analyzer read it.
package api

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Contract is what one handler of an RPC can send, after its decorators and interceptors.
type Contract struct {
	Method  string // /shop.v1.Shop/Pay
	Handler string // import/path.Server.Pay
	At      source.Pos
	// Codes are the failure codes, in numeric order.
	Codes []Sent
	// Gaps are the errors that could not be followed.
	Gaps []Gap
	// Undecided are the places that give an error one known code or another, by something that could not be followed.
	// Codes has them all, but no finding can rest on any.
	Undecided []Gap
	// PassesOn has the full name, or else a description, of each downstream RPC whose codes leave unchanged.
	PassesOn []string
	// Unserved marks a handler that is registered nowhere in view, so that its interceptors are not known.
	Unserved bool
	// Exits counts the handler's returns; Resolved, those whose every origin is known.
	Exits, Resolved int
}

// Gap is a place where the analysis can't tell what is sent.
type Gap struct {
	At source.Pos
	// Cure says what would close it.
	Reason, Cure string
	// Borrowed says that the gap has no place of its own, and that At is its handler's.
	Borrowed bool
}

// Sent is one code of a contract, and the ways to come by it.
type Sent struct {
	Code       catalog.Code
	Conditions []Condition
}

// Condition is one way in which a call fails.
type Condition struct {
	// At is where the error is made, and Function the function that makes it.
	At       source.Pos
	Function string
	// Exit is the handler's return that the error leaves by.
	// It is zero if an interceptor refuses by itself, or if the error is not proven to leave.
	Exit source.Span
	// Interceptor is the interceptor that refuses by itself, or "".
	Interceptor string
	// Message is the constant message or format that the client gets, or "".
	Message string
	// Sentinel and SentinelText are the key and the text of the sentinel or error type that it answers, or "".
	Sentinel, SentinelText string
	// Guard is the cause in words, such as "a request with no id", or "".
	Guard string
	// ServerFault marks the server's own failure, whose text must stay out of published contracts.
	ServerFault bool
}

// Followed reports whether each error ends in a code or in a downstream RPC.
func (c Contract) Followed() bool { return len(c.Gaps) == 0 }

// Complete reports whether Codes has every code that the handler can send.
func (c Contract) Complete() bool { return c.Followed() && len(c.PassesOn) == 0 && !c.Unserved }

// Reason says why the contract is not complete. It is "" if it is.
func (c Contract) Reason() string {
	var reasons []string
	for _, gap := range c.Gaps {
		reasons = append(reasons, gap.Reason)
	}
	for _, downstream := range c.PassesOn {
		reasons = append(reasons, "passes on the codes of "+downstream)
	}
	if c.Unserved {
		reasons = append(reasons, "no server in view has it, so its interceptors are not known")
	}
	slices.Sort(reasons)
	return strings.Join(slices.Compact(reasons), "; ")
}
