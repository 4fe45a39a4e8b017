package cause

import (
	"hash/crc32"
	"math/bits"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Reads is the set of places that a value is computed from.
type Reads uint64

// The places.
const (
	Request    Reads = 1 << iota // the request message, or one received from the stream
	Other                        // anything else: configuration, stored data, a reply
	Metadata                     // the call's headers
	ByRequest                    // the result of a lookup whose key came from the request
	Call                         // the call's own context
	Secret                       // a field or header named like a credential
	Credential                   // the same, or anything worked out from one
	Stack
	Panic
	Stored   // fetched from a store
	Untraced // may depend on the caller in a way that we lost track of
	Local    // a collection that the function fills itself
	BySecret // the result of a lookup whose key is a credential
	Paging   // a field named like the token of a page, which only a caller supplies
	Identity // a value that the context carries, as the signed-in user is, or what has been looked up by one
	Decoded  // what a parser has made of a part of the request, which may lack things although that part is there

	// These mark a part of the request that the server has kept within bounds, or has given a default.
	NeverZero
	NeverNegative
	NeverLarge
)

// The bits above the places are a Bloom filter of the names of messages' fields, with two bits for each.
const (
	firstField = 19
	anyField   = ^Reads(1<<firstField - 1)
)

const bounded = NeverZero | NeverNegative | NeverLarge

// Any reports whether some place is read. The name of a field is none.
func (r Reads) Any() bool { return r&^anyField != 0 }

func fieldOfMessage(name string) Reads {
	const size = 64 - firstField
	hash := crc32.ChecksumIEEE([]byte(rpc.FoldField(name)))
	first := hash % size
	second := (first + 1 + hash/size%(size-1)) % size
	return (1<<first | 1<<second) << firstField
}

// HasField reports whether the value may come from a field of some message with this name, in any case.
func (r Reads) HasField(name string) bool { return fieldOfMessage(name)&^r == 0 }

// sharesField reports whether two values may come from the same field.
func (r Reads) sharesField(other Reads) bool { return bits.OnesCount64(uint64(r&other&anyField)) >= 2 }

// ReadsOnlyField reports whether the condition reads a field with this name and no other. The name in the condition
// tells apart the fields that have the same bits.
func (g Guard) ReadsOnlyField(name string) bool {
	named, bit := rpc.FoldField(fieldOf(g.Name)), fieldOfMessage(name)
	return g.Reads&anyField == bit && (named == "" || named == name || fieldOfMessage(named) != bit)
}

// Has reports whether the value comes from any of the places.
func (r Reads) Has(places Reads) bool { return r&places != 0 }

// OnlyRequest reports whether the value is made from the request and constants alone.
func (r Reads) OnlyRequest() bool { return r.Has(Request) && r.NothingButRequest() }

// NothingButRequest is OnlyRequest, but also true of a constant.
func (r Reads) NothingButRequest() bool { return !r.Has(Other | Metadata) }

// lookedUp returns what a result reads if it was fetched from elsewhere with r as the key.
func (r Reads) lookedUp() Reads {
	result := Other
	if r.Has(Request) {
		result |= ByRequest | r&anyField
	}
	if r.Has(ByRequest | Metadata | Untraced) {
		result |= Untraced
	}
	result |= r & (Credential | Identity)
	if r.Has(Secret) && (r.Has(Metadata) || !r.Has(Other)) {
		result |= BySecret
	}
	return result
}
