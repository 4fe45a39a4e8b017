// Package flow is the plain data that the error-flow analysis produces, and the algebra on it.
// Nothing here refers to syntax, types or SSA, so all of it can be cached and joined across packages.
package flow

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Package is what the analysis knows about one package.
type Package struct {
	Path string
	// Own marks the user's own code, as opposed to a dependency.
	Own bool
	// Unread marks a package that could not be analysed, and that may install interceptors.
	Unread bool
	// Services are those that the package declares or can see through its imports.
	Services []rpc.Service
	// GRPC is the version of grpc that the package is built with, if it uses any.
	GRPC string

	Entries       []Entry
	Constructions []Construction
	Slips         []Slip
	Inspections   []Inspection

	// The rest is for the link step. Nothing in it comes from a test file, a mock or a fake.
	Interfaces    []string
	Methods       []Implementation
	Conversions   []Conversion
	Servers       []Server
	Registrations []Registration
	Handovers     []Handover
}

// Entry is a function whose error goes to a client: a handler, an interceptor or a middleware's callback.
type Entry struct {
	Key    string // import/path.Server.Pay
	Name   string // for messages: Pay
	At     source.Pos
	Family rpc.Family
	// Role is rpc.OtherType for a handler.
	Role rpc.Type
	// Service, Method and Receiver are a handler's. The service is empty if its package is out of sight.
	Service  rpc.Service
	Method   rpc.Method
	Receiver string
	// Wraps lists the interface methods and handlers to which a handler passes its own RPC on.
	Wraps []string
	// Exits of an interceptor have the next handler's error as Param 0.
	Exits []Exit
}

// Exit is one return of an entry.
type Exit struct {
	At      source.Span
	Origins Set
	// Bare marks a return that names no value.
	Bare bool
}

// Construction is a call that builds a status, directly or through a helper.
type Construction struct {
	Origin Origin
	// Serves names the RPC whose handler it is in, or is only called from.
	Serves string
	// Reached marks code that an entry of the package calls.
	Reached bool
	// Answered marks a status that is returned beside a response.
	Answered bool
}

// SlipKind is a way to lose a failure, or part of one, that no origin shows.
type SlipKind uint8

// The kinds of slip.
const (
	NilReturned       SlipKind = iota // an error proven nil is returned on a failure branch
	NilWrapped                        // or wrapped there
	StatusDropped                     // a status is built and never used
	StatusOverwritten                 // a status is assigned and never read
	DetailsDropped                    // the copy that has the details is not used
	PanicSwallowed                    // a recover leaves the error nil
	TextInResponse                    // a failure's text is in the response, beside a nil error
	FlagInResponse                    // a success flag is false
	HTTPAsCode                        // an HTTP status is converted to a code
	PlainInTable                      // one entry of a table of statuses is a plain error
	ErrorInfoField                    // a field of an ErrorInfo literal, for its format to be checked
)

// Slip is one such place.
type Slip struct {
	Kind     SlipKind
	At       source.Span
	Function string
	// Name is the variable, field or key concerned, and Text its constant value.
	Name, Text string
	// Origin is the failure concerned, with its guard.
	Origin Origin
}

// Aspect is what code looks at in an error.
type Aspect uint8

// The aspects.
const (
	ByText     Aspect = iota // compares its text
	BySentinel               // errors.Is or == with the sentinel Inspection.Name
	ByCode                   // compares its code with Inspection.Codes
	ByRetry                  // repeats the call on Inspection.Codes
)

// Inspection is a place where code examines an error that may be an RPC's.
type Inspection struct {
	Aspect   Aspect
	At       source.Span
	Function string
	InTest   bool
	// Subject is the error.
	Subject Set
	// Handler is the key of the handler that returned it, if that was called directly.
	Handler string
	// CodeChecked says that the same error's code is examined too, or may be.
	CodeChecked bool
	// OfStatus says that the text is a status's message, or is searched for a code's name: either way it is taken for an RPC's.
	OfStatus bool
	// NamesCode says that the text is searched for the name of a code.
	NamesCode bool
	// Name is the sentinel, or the helper that compares the text.
	Name string
	// Codes are those that are tested or retried; for a sentinel, those that the same error is tested for too.
	Codes []catalog.Code
	// Places are where a retry loop tests each of Codes.
	Places []source.Span
	// Operand is the error's variable, where the comparison Whole can be replaced by another. Negated marks != and !.
	Whole   source.Span
	Operand string
	Negated bool
}
