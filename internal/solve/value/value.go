// Package value is what the solver knows of one value on one path: an error, a code, a constant, or what holds them.
//
// A value says what a thing is and nothing about where it came from, so there are few of them: every errors.New in a
// program is the same value. They are interned, which makes equality a comparison of pointers and lets the solver
// remember what a function does with its arguments. A variable that can be several things is several values.
//
// The zero Value is "can't tell". Nesting is limited, which keeps the set of values finite and so ends recursion;
// what lies past the limit is "can't tell" too.
package value

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Kind is the form of a value.
type Kind uint8

// The kinds of error. A status and its code are the same value as the error that carries them.
const (
	Unknown   Kind = iota // an error, a status or a code that could be any
	Nil                   // or the zero value of any other type
	Plain                 // what errors.New makes: it has no status, and is no other error
	Library               // some error of the package Name, with no status
	Wrap                  // keeps Parts in its chain; Name is the package that made it
	Status                // has Code; a connect error keeps its cause in Parts
	Remote                // has whichever code the RPC Name sends
	Transport             // the error of the handler's own stream
	Object                // a struct, with Keys for its fields, or any other value of a known Type
)

// The other kinds.
const (
	Data   Kind = iota + Object + 1 // a value that is not followed
	Shared                          // whatever the value-flow graph says of Site
	Const                           // Name is as Go writes it
	Prose                           // a constant message, whose words do not matter here
	Quote                           // a text with that of an error in it
	Func                            // the function Name, with Parts as its first parameters
	List                            // Parts, in order
	Table                           // a map from Keys to Parts
	Maybe                           // in a list: any number of Parts[0], or none
	Splice                          // in a list: all the elements of Parts[0]
	Ref                             // the address of what Site allocated, or with Keys, of a part of it
	Cell                            // the address of a variable that holds Parts[0] and does not change
	Option                          // the interceptors Parts, as the function Name installs them
	Server                          // a server with the options Parts, made at Site
	Next                            // the handler that an interceptor is given: it returns Parts[0]
	Stream                          // the stream that a server gives its handlers
)

// Value is immutable. Only those that a Pool returns may be compared.
type Value struct {
	Kind Kind
	// Doubt marks a value that is possible but not proven, because something that we can't follow decided on it.
	Doubt bool
	// Open marks an Object with fields that are not known. In any other, the fields that Keys lacks are zero.
	Open bool
	// Quiet marks an error, or its text, that has none of the words which the program looks for in such texts.
	Quiet  bool
	Family rpc.Family
	Code   catalog.Code
	Name   string
	// Type is the dynamic type, once the value is in an interface. Sentinel is the global that it was loaded from.
	Type, Sentinel string
	Site           ir.Site
	Keys, Parts    []*Value

	id     uint32
	size   uint32
	height uint8
	// These say that it or a part is a Ref, and is an error or quotes one.
	refs, errs bool
	// twin is the same value with the opposite Doubt, once that has been asked for.
	twin, sameHash *Value
}

// Pool interns values.
type Pool struct {
	// values has the newest value with each hash, which leads to the others.
	values map[uint64]*Value
	seed   maphash.Seed
	count  uint32
	consts map[string]*Value
	// These are needed all the time.
	Unknown, Nil, Data, True, False *Value
	// Layers says that the program can tell one wrapper around an error from two.
	Layers bool
}

// NewPool returns an empty pool.
func NewPool() *Pool {
	p := &Pool{values: map[uint64]*Value{}, seed: maphash.MakeSeed(), consts: map[string]*Value{}, Layers: true}
	p.Unknown, p.Nil, p.Data = p.Of(Value{}), p.Of(Value{Kind: Nil}), p.Of(Value{Kind: Data})
	p.True, p.False = p.Const("true"), p.Const("false")
	return p
}

// maxHeight limits nesting. The options of a server that a framework builds are the deepest values of real programs.
const maxHeight = 24

// Of returns the one value that equals v.
func (p *Pool) Of(v Value) *Value {
	v.height, v.refs, v.errs = 0, v.Kind == Ref, v.IsError() || v.Kind == Quote
	v.size = 1
	for _, part := range v.Parts {
		v.size = min(v.size+part.size, math.MaxInt32)
		v.height, v.refs, v.errs = max(v.height, part.height+1), v.refs || part.refs, v.errs || part.errs
	}
	if v.height > maxHeight {
		v.Parts = Map(v.Parts, func(part *Value) *Value {
			if part.height < maxHeight || part.refs {
				return part
			}
			return p.Unknown
		})
		v.height = maxHeight
	}
	hash := p.hash(&v)
	for known := p.values[hash]; known != nil; known = known.sameHash {
		if known.equals(&v) {
			return known
		}
	}
	p.count++
	made := new(Value)
	*made = v
	made.id, made.twin, made.sameHash = p.count, nil, p.values[hash]
	p.values[hash] = made
	return made
}

func (p *Pool) hash(v *Value) uint64 {
	const prime = 1099511628211
	hash := uint64(v.Kind) | uint64(v.Code)<<8 | uint64(v.Site.Reg)<<40
	for _, text := range [...]string{v.Name, v.Type, v.Sentinel} {
		if text != "" {
			hash = hash*prime ^ maphash.String(p.seed, text)
		}
	}
	if v.Site.Valid() {
		hash = hash*prime ^ maphash.Comparable(p.seed, v.Site.Func)
	}
	for _, list := range [...][]*Value{v.Keys, v.Parts} {
		for _, part := range list {
			hash = hash*prime ^ uint64(part.ID())
		}
	}
	return hash
}

func (v *Value) equals(other *Value) bool {
	return v.Kind == other.Kind && v.Doubt == other.Doubt && v.Open == other.Open && v.Quiet == other.Quiet && v.Family == other.Family && v.Code == other.Code && v.Site == other.Site &&
		v.Name == other.Name && v.Type == other.Type && v.Sentinel == other.Sentinel && slices.Equal(v.Keys, other.Keys) && slices.Equal(v.Parts, other.Parts)
}

// Map returns the values, each changed.
func Map(values []*Value, change func(*Value) *Value) []*Value {
	changed := make([]*Value, len(values))
	for i, v := range values {
		changed[i] = change(v)
	}
	return changed
}

// ID returns the value's number, which counts from 1. That of a nil value is 0.
func (v *Value) ID() int {
	if v == nil {
		return 0
	}
	return int(v.id)
}

// AppendID adds the value's number to the key of a map.
func (v *Value) AppendID(key []byte) []byte { return binary.AppendUvarint(key, uint64(v.ID())) }

// Compare orders values by age.
func Compare(a, b *Value) int { return int(a.id) - int(b.id) }

// Const returns a constant.
func (p *Pool) Const(text string) *Value {
	known := p.consts[text]
	if known == nil {
		known = p.Of(Value{Kind: Const, Name: text})
		p.consts[text] = known
	}
	return known
}

// Int returns a constant number.
func (p *Pool) Int(number int) *Value { return p.Const(strconv.Itoa(number)) }

// Bool returns a constant truth.
func (p *Pool) Bool(truth bool) *Value {
	if truth {
		return p.True
	}
	return p.False
}

// Holding returns a value of a kind that has one part.
func (p *Pool) Holding(kind Kind, part *Value) *Value {
	return p.Of(Value{Kind: kind, Parts: []*Value{part}})
}

// Doubted returns the value, marked as not proven if doubt holds.
func (p *Pool) Doubted(v *Value, doubt bool) *Value {
	if !doubt || v.Doubt || v.Kind == Unknown || v.IsNil() || v.refs {
		return v
	}
	return p.twin(v)
}

// Sure is the inverse of Doubted.
func (p *Pool) Sure(v *Value) *Value {
	if !v.Doubt {
		return v
	}
	return p.twin(v)
}

func (p *Pool) twin(v *Value) *Value {
	if v.twin == nil {
		twin := *v
		twin.Doubt = !v.Doubt
		v.twin = p.Of(twin)
	}
	return v.twin
}

// Typed returns the value as an interface holds it.
func (p *Pool) Typed(v *Value, typeKey string) *Value {
	typed := *v
	typed.Type = typeKey
	return p.Of(typed)
}

// HasRefs reports whether the value holds an address that the path can still write through.
func (v *Value) HasRefs() bool { return v != nil && v.refs }

// ErrorMark is the Name of an Object whose type is an error.
const ErrorMark = "error"

// IsError reports whether a value is an error or a status, as opposed to what holds one.
func (v *Value) IsError() bool {
	return v.Kind <= Transport && v.Kind != Nil || v.Type != "" && v.Name == ErrorMark || v.Sentinel != ""
}

// TellsOfError reports whether the value is, holds or quotes an error.
func (v *Value) TellsOfError() bool { return v != nil && v.errs }

// Size counts the value and all its parts, each as often as it occurs.
func (v *Value) Size() int {
	if v == nil {
		return 0
	}
	return int(v.size)
}

// Height returns how deeply the value nests.
func (v *Value) Height() int {
	if v == nil {
		return 0
	}
	return int(v.height)
}

// Is reports whether v is of one of the kinds. A nil value, which stands for Data, is of none.
func (v *Value) Is(kinds ...Kind) bool { return v != nil && slices.Contains(kinds, v.Kind) }

// IsNil reports whether the value is nil. A nil pointer in an interface is not.
func (v *Value) IsNil() bool { return v.Is(Nil) && v.Type == "" }

// Fails reports whether the value is an error of a known or an unknown kind.
func (v *Value) Fails() bool {
	return v != nil && v.Kind <= Object && v.Kind != Nil || v != nil && v.Type != ""
}

// Number returns the value of a constant integer.
func (v *Value) Number() (int, bool) {
	if !v.Is(Const) {
		return 0, false
	}
	number, err := strconv.Atoi(v.Name)
	return number, err == nil
}

// Text returns the value of a constant string.
func (v *Value) Text() (string, bool) {
	if !v.Is(Const) || !strings.HasPrefix(v.Name, `"`) {
		return "", false
	}
	text, err := strconv.Unquote(v.Name)
	return text, err == nil
}

// Find returns the first value in v, itself included, that satisfies the predicate, or nil.
func (v *Value) Find(matches func(*Value) bool) *Value {
	if v == nil || matches(v) {
		return v
	}
	for _, part := range v.Parts {
		if found := part.Find(matches); found != nil {
			return found
		}
	}
	return nil
}

// String prints the value for tests and for people.
func (v *Value) String() string {
	if v == nil {
		return "_"
	}
	names := strings.Fields("unknown nil plain library wrap status remote transport object data shared const prose quote func list table maybe splice ref cell option server next stream")
	words := []string{names[v.Kind]}
	if v.Kind == Status {
		words = append(words, v.Code.String())
	}
	for _, name := range []string{v.Name, v.Type, v.Sentinel} {
		if name != "" {
			words = append(words, rpc.Short(name))
		}
	}
	var parts []string
	for _, part := range v.Parts {
		parts = append(parts, part.String())
	}
	text := strings.Join(words, " ")
	if len(parts) > 0 {
		text += "(" + strings.Join(parts, ", ") + ")"
	}
	if v.Doubt {
		text += "?"
	}
	return text
}
