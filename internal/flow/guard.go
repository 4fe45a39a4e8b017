package flow

// Source is a set of places that a value may come from.
type Source uint16

// The sources.
const (
	Request    Source = 1 << iota // the request message, or one received from the stream
	Other                         // anything else: configuration, stored data, a reply
	Metadata                      // the call's headers
	ByRequest                     // the result of a lookup whose key came from the request
	Own                           // the server's own fields
	Call                          // the call's own context
	Secret                        // a field or header named like a credential
	Credential                    // the same, or anything worked out from one
	Stack
	Panic
	Stored   // fetched from a store
	Untraced // may depend on the caller in a way that we lost track of
	Local    // a collection that the function fills itself
)

// Reads is what a value is computed from.
type Reads struct {
	// Params has a bit for each parameter that the value is made from, and Keys for each that it was looked up by.
	// A closure's parameters are numbered after those of the functions around it.
	Params, Keys uint32
	Sources      Source
}

// MaxParams is how many parameters Reads can tell apart.
const MaxParams = 32

// Union returns what either reads.
func (r Reads) Union(s Reads) Reads {
	return Reads{r.Params | s.Params, r.Keys | s.Keys, r.Sources | s.Sources}
}

// Without returns r less some sources.
func (r Reads) Without(sources Source) Reads {
	r.Sources &^= sources
	return r
}

// Has reports whether the value comes from any of the sources.
func (r Reads) Has(sources Source) bool { return r.Sources&sources != 0 }

// OnlyRequest reports whether the value is made from the request and constants alone.
func (r Reads) OnlyRequest() bool { return r.Has(Request) && r.NothingButRequest() }

// NothingButRequest is OnlyRequest, but also true of a constant.
func (r Reads) NothingButRequest() bool { return r.Params == 0 && !r.Has(Other|Metadata|Own) }

// LookedUp returns what a result reads if it was fetched from elsewhere with r as the key.
func (r Reads) LookedUp() Reads {
	result := Reads{Keys: r.Params, Sources: Other}
	if r.Has(Request) {
		result.Sources |= ByRequest
	}
	if r.Keys != 0 || r.Has(ByRequest|Metadata|Untraced) {
		result.Sources |= Untraced
	}
	return result
}

// Bind replaces the parameters from base on with what the arguments read.
func (r Reads) Bind(base int, arg func(index int) Reads) Reads {
	outer := uint32(1)<<min(base, MaxParams) - 1
	bound := Reads{r.Params & outer, r.Keys & outer, r.Sources}
	for index := base; index < MaxParams && (r.Params|r.Keys)>>index != 0; index++ {
		if r.Params&(1<<index) != 0 {
			bound = bound.Union(arg(index - base))
		}
		if r.Keys&(1<<index) != 0 {
			bound = bound.Union(arg(index - base).LookedUp())
		}
	}
	return bound
}

// Form is the sort of condition that led to a failure.
type Form uint8

// The forms.
const (
	Unguarded Form = iota
	Failure        // another error: the origin's From
	Check          // a comparison, or a predicate named Guard.Name
	Miss           // a lookup found nothing
	Hit            // a lookup found something
	Done           // a context ended
	Recovered      // a panic was recovered
	Input          // a library or interface call failed; Guard.Reads are its arguments
)

// Guard is the raw evidence of why an origin was born. Package cause interprets it.
type Guard struct {
	Form Form
	// Reads is what the deciding condition read, and Within what the conditions around it did.
	Reads, Within Reads
	// Args is what the call that failed was given, besides its receiver.
	Args Reads
	// Name is the predicate that was false, or the fields and keys that the condition read.
	Name string
	// Bounds marks a check of a range or for an empty value, as opposed to one for a particular value. Empty marks the latter.
	Bounds, Empty bool
	// Indirect says that other conditions, too, lie between the tests of From and the birth.
	Indirect bool
	// Tests is what the branch found out about From.
	Tests Paths
}

// Affirmed starts the name of a predicate that was true.
const Affirmed = "+"

func (g Guard) bind(reads func(Reads) Reads) Guard {
	g.Reads, g.Within, g.Args = reads(g.Reads), reads(g.Within), reads(g.Args)
	return g
}

func (g Guard) symbolic() bool {
	return g.Reads.Params|g.Reads.Keys|g.Within.Params|g.Within.Keys|g.Args.Params|g.Args.Keys != 0
}
