package flow

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Kind is the sort of thing that an error, a status or a code can be.
type Kind uint8

// The kinds. Param and Method are symbolic: a caller, or the link step, fills them in.
const (
	Nil        Kind = iota // no error, or the code OK
	Status                 // has Code
	Plain                  // has no status
	Context                // a context's error: Code if it is known which
	Downstream             // the error of a call to the server method Name
	Stream                 // the error of the handler's own stream
	Param                  // parameter Index, or what it returns if it is a function
	Method                 // result Index of the interface method Name
	Opaque                 // we can't tell; never taken for plain
)

// How says what is remarkable about an origin's birth.
type How uint8

// The first four make a Nil where a failure may have been meant.
const (
	Ordinary  How = iota
	CodeOK        // the constant OK
	CodeUnset     // a code variable that nothing was assigned to
	CodeMiss      // a code read from a map that lacks the key
	OfNil         // the status, code or wrap of a nil error
	Converted     // the Unknown that the status library gives an error with no status
	Flattened     // keeps only the text of From
	Hidden        // holds From in a type with no Unwrap
	Foreign       // a status of another family than the server's
	Unwrapped     // a wrapped status that an old grpc does not look for
)

// Flags are the yes-or-no facts about an origin.
type Flags uint16

// The flags.
const (
	// Wrapped origins are inside another error that keeps them in its chain.
	Wrapped Flags = 1 << iota
	// Open origins come from a library, and may be any of its sentinels.
	Open
	// Unsure origins are possible, but not proven: no finding rests on one.
	Unsure
	// Conditional origins exist only if From does.
	Conditional
	// Quoted origins have the text of From in their message.
	Quoted
	// Helper origins are made by a function that only builds errors, so they are born again where it is called.
	Helper
	// Inherited origins had their code written somewhere else than at their birth.
	Inherited
	// Mapped origins had their code chosen by a mapper that was given From.
	Mapped
	// Served origins came out of a handler that was called directly.
	Served
	// Deferred origins were put into the result by a deferred function.
	Deferred
	// Merged origins stand for several, whose guards may have differed.
	Merged
	// Silent origins have an empty message.
	Silent
	// Chosen origins had their code picked by a branch of its own, apart from the call that built the status.
	Chosen
	// Typical origins stand for the ordinary errors of a library, which are none of the standard sentinels.
	Typical
	// Placeholder origins are codes that are returned beside false or an error result, for the caller to ignore.
	Placeholder
)

// Origin is one possible value of an error, a status or a code.
type Origin struct {
	Kind    Kind
	How     How
	Family  rpc.Family // a Status with none is still a bare code; a symbolic origin with one is a code built into a status
	Details rpc.Details
	Flags   Flags
	// Interfaces counts the interface calls that the origin came out of.
	Interfaces uint8
	Code       catalog.Code
	Index      int
	// Name is the function that failed, the method called, or the field of a Param.
	Name string
	// IDs are the keys of the sentinels and types in the error's chain.
	IDs []string
	// Tests is what is known about an origin that could not decide them itself.
	Tests Path

	Birth *Birth
	Guard *Guard
	// From is the failure that this origin answers.
	From Set
	// If is what a mapper's argument must be for it to return this origin, where From does not say so.
	If Set
	// Args are those of a Method.
	Args []Arg
	// Via is the last call that the origin came out of.
	Via *Hop
}

// Birth is where and how an origin was written.
type Birth struct {
	At           source.Span
	Package      string
	InDependency bool
	// Function is the short name of the enclosing function.
	Function string
	// Message is the constant part of the message, and Says what the rest is made from.
	Message string
	Says    Reads
	// CodeAt is the expression of the code, when it names one directly. Constant is the project's own name for it.
	CodeAt   source.Span
	Constant string
	// Home is where a mapper or a code's helper chose the code.
	Home        source.Span
	HomePackage string
	// Call describes a call to errors.New or fmt.Errorf, for the fixes that rewrite it.
	Call *PlainCall
}

// PlainCall is the syntax of a call that makes a plain error.
type PlainCall struct {
	// Callee runs from the start of the call through its opening parenthesis.
	Callee source.Span
	// Formats is true for Errorf. Verb is the one %v or %s that flattens an error, and Wraps marks a format with %w.
	Formats, Wraps bool
	Verb           source.Span
}

// Hop is one call on an origin's way out.
type Hop struct {
	At     source.Pos
	Callee string
	Inner  *Hop
}

// Arg is what is known about one argument of a call.
type Arg struct {
	Reads  Reads
	Errors Set
}

// Has reports whether the origin has any of the flags.
func (o Origin) Has(flags Flags) bool { return o.Flags&flags != 0 }

// With returns the origin with the flags set.
func (o Origin) With(flags Flags) Origin {
	o.Flags |= flags
	return o
}

// Symbolic reports whether a caller or the link step may still say what the origin is.
func (o Origin) Symbolic() bool { return o.Kind == Param || o.Kind == Method }

// Unknowable reports whether the origin, as it stands, could be anything.
func (o Origin) Unknowable() bool { return o.Symbolic() || o.Kind == Opaque }

// OffTheWire reports whether the origin is what a call or a stream can end with, and no error of the process's own.
func (o Origin) OffTheWire() bool {
	return o.Kind == Downstream || o.Kind == Stream || slices.Contains(o.IDs, rpc.EOF)
}

// Born returns the origin's birth, which is empty if it has none.
func (o Origin) Born() Birth {
	if o.Birth == nil {
		return Birth{}
	}
	return *o.Birth
}

// Why returns the origin's guard, which is empty if it has none.
func (o Origin) Why() Guard {
	if o.Guard == nil {
		return Guard{}
	}
	return *o.Guard
}

// Through returns the origin as it comes out of a call.
func (o Origin) Through(at source.Pos, callee string) Origin {
	const maxHops = 4
	inner, depth := o.Via, 0
	for hop := inner; hop != nil; hop = hop.Inner {
		depth++
	}
	if depth >= maxHops {
		inner = inner.Inner
	}
	o.Via = &Hop{At: at, Callee: callee, Inner: inner}
	return o
}

// Identified returns the origin with more sentinels or types in its chain.
func (o Origin) Identified(ids ...string) Origin {
	for _, id := range ids {
		if !slices.Contains(o.IDs, id) {
			o.IDs = append(slices.Clip(o.IDs), id)
		}
	}
	return o
}

// String prints the origin for facts and tests.
func (o Origin) String() string {
	text := [...]string{"nil", "status", "plain", "context", "downstream", "stream", "param", "method", "opaque"}[o.Kind]
	switch o.Kind {
	case Status:
		text = o.Code.String()
	case Param:
		text += strconv.Itoa(o.Index)
	case Method, Downstream:
		text += " " + rpc.Short(o.Name)
	default:
	}
	for _, id := range o.IDs {
		text += " " + rpc.Short(id)
	}
	if len(o.Tests) > 0 {
		text += o.Tests.String()
	}
	if o.Has(Unsure) {
		text += "?"
	}
	if len(o.From) > 0 {
		text += " from " + o.From.String()
	}
	return text
}

// String prints the set for facts and tests.
func (s Set) String() string {
	texts := make([]string, len(s))
	for i, origin := range s {
		texts[i] = origin.String()
	}
	return "{" + strings.Join(texts, ", ") + "}"
}
