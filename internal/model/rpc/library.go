package rpc

import (
	"maps"
	"slices"
	"strings"
)

// Family is the RPC library that a status belongs to. A server sends the statuses of any other family as Unknown.
type Family uint8

// The families. A bare code, which is not yet a status, has none.
const (
	NoFamily Family = iota
	GRPC
	ConnectV1
	ConnectV2
)

func (f Family) String() string { return [...]string{"", "grpc", "connect v1", "connect v2"}[f] }

// Role says what a library function does. Its arguments are told apart by their types.
type Role uint8

// The roles.
const (
	NoRole Role = iota

	Builds      // makes a status from a code and a message
	Converts    // gives an error's status or code: Unknown for a plain error
	FromContext // gives a context error's status: Unknown for any other
	Keeps       // returns the status, code or error that it was given
	AddsDetails // returns a copy of a status with details
	SetsDetails // adds details in place
	GivesText   // returns the text of an error or a status

	MakesPlain // makes a plain error whose arguments survive as text only
	Formats    // the same, but keeps the arguments of %w
	Wraps      // keeps its error argument, and returns nil for nil
	Joins      // keeps all its error arguments
	Unwraps    // returns the error that its argument wraps
	FindsCause // does that for as long as the error has a Cause method
	NeverFails
	HardlyFails  // returns an error only on a broken system, or with an old Go
	ContextErr   // returns a context's error
	ContextCause // returns that, or whatever the context was cancelled with
	Relays       // returns the errors of a reader or writer that it holds

	TestsIs         // errors.Is
	TestsAs         // errors.As
	TestsComparable // asks by reflection whether a value's type can be compared
	TestsType       // asks by reflection whether a type fits another
	TestsSentinel   // tests for Func.Sentinel

	Parses    // fails only because of its input
	Validates // the same, for a message's rules
	Encodes   // fails only because of the value that it was given to write
	Limits    // reports whether a rate limit lets the call pass

	Concatenates // returns the elements of its lists, in order
	Remembers    // returns a function that does what its argument does, the first time
	Contains     // reports whether a list has an element
	MatchesText  // answers a question about two strings, as strings.HasPrefix does
	StartsTask   // runs a function and keeps its error for AwaitsTasks
	AwaitsTasks
	RunsTask   // returns the results of the function that is its last argument, or of one that another call has given it
	MakesGroup // makes the receiver of the last two
	Transports // fails only with the error of the call that is being served
	Exits      // ends the process or the goroutine

	Writes     // fails because of where it writes, which is its first argument
	Computes   // reads nothing but its arguments, unlike the rest of its package
	ReadsFiles // reads the file system, unlike the rest of its package
	ReadsMetadata
	ReadsCredentials
	ReadsStack

	MakesServer       // makes a server from options
	Installs          // makes an option, or one interceptor, from interceptors
	InstallsOutermost // the same, for the one interceptor that runs before all chains
	InstallsTap       // makes an option from a function that can refuse a call before any interceptor
	InstallsSome      // makes an option from a function that returns options for some methods
	Recovers          // makes an interceptor that gives a panic the error of its callback
	DescribesCall     // returns the CallInfo of a request or a stream
	Dials             // makes a connection from options
)

// Func describes one function or method.
type Func struct {
	Role   Role
	Family Family
	// Sentinel is the error that the function tests for, or that it returns when what it looks for is absent.
	Sentinel string
	// Wraps is a sentinel that the former has in its chain.
	Wraps string
	// Shallow marks a function that does not look inside a wrapped error.
	Shallow bool
	// Installs is the kind of interceptor that an option takes.
	Installs Type
}

// Meaning is what a library's error says went wrong.
type Meaning uint8

// The meanings.
const (
	NoMeaning Meaning = iota
	Absent
	Duplicate
	Conflict
	BadCredentials
	Malformed
	Unsupported
	Canceled
	DeadlineExceeded
	// Neutral marks an error whose name sounds like a cause, but which says nothing about the caller.
	Neutral
)

// Type says what a named type is for.
type Type uint8

// The kinds of named type.
const (
	OtherType Type = iota
	CodeType
	StatusType
	UnaryInterceptor
	StreamInterceptor
	AnyInterceptor // for unary and streaming calls alike
	Option         // may carry interceptors
	Server
	AuthCallback
	RecoveryCallback
	CallInfo // tells an interceptor which method is being served
	ClientInterceptor
	UnaryMiddleware // is given a unary handler, and returns another
)

// Named describes a named type.
type Named struct {
	Type   Type
	Family Family
}

// library is what one file of this package knows. Names are keys as Key makes them, without major versions
// unless the versions differ.
type library struct {
	// statusPackages let their importers build a status.
	statusPackages []string
	// serverPackages let them install interceptors. They follow from funcs.
	serverPackages []string
	// modelled packages, and those below them, are known from this table alone.
	modelled []string
	// internals are packages, and those below them, whose errors are plain and describe the server's insides.
	internals []string
	// pure packages compute their results from their arguments alone.
	pure []string

	funcs      map[string]Func
	types      map[string]Named
	meanings   map[string]Meaning
	aliases    map[string]string
	assertions map[string]Assertion
	// lastNames are those of all the keys.
	lastNames map[string]bool
}

// known is filled while the package initialises, and only read after that.
var known = library{
	funcs: map[string]Func{}, types: map[string]Named{}, meanings: map[string]Meaning{},
	aliases: map[string]string{}, assertions: map[string]Assertion{}, lastNames: map[string]bool{},
}

// describe adds a library, so that its file is the only one to mention it.
func describe(l library) library { //nolint:unparam // a variable's initialiser needs a value
	known.statusPackages = append(known.statusPackages, l.statusPackages...)
	known.modelled = append(known.modelled, l.modelled...)
	known.internals = append(known.internals, l.internals...)
	known.pure = append(known.pure, l.pure...)
	for key, described := range l.funcs {
		if path := PackageOf(key); (described.Role == MakesServer || described.Role == Installs && MakesStatus(path)) && !MakesServers(path) {
			known.serverPackages = append(known.serverPackages, path)
		}
	}
	learn(known.funcs, l.funcs)
	learn(known.types, l.types)
	learn(known.meanings, l.meanings)
	learn(known.aliases, l.aliases)
	learn(known.assertions, l.assertions)
	return l
}

func learn[V any](table, more map[string]V) {
	for key, value := range more {
		table[key], known.lastNames[LastName(key)] = value, true
	}
}

// in turns groups of names, separated by spaces, into the keys of each package.
func in[V any](groups map[string]V, packages ...string) map[string]V {
	keyed := map[string]V{}
	for names, value := range groups {
		for name := range strings.FieldsSeq(names) {
			for _, path := range packages {
				keyed[path+"."+name] = value
			}
		}
	}
	return keyed
}

func all[V any](tables ...map[string]V) map[string]V {
	merged := map[string]V{}
	for _, table := range tables {
		maps.Copy(merged, table)
	}
	return merged
}

func lookup[V any](table map[string]V, key string) (zero V) {
	if value, ok := table[key]; ok {
		return value
	}
	if !known.lastNames[LastName(key)] { // most keys, which are not worth rewriting
		return zero
	}
	return table[unversioned(key)]
}

func below(roots []string, path string) bool {
	return slices.ContainsFunc(roots, func(root string) bool {
		return strings.HasPrefix(path, root) && (len(path) == len(root) || path[len(root)] == '/')
	})
}

// FuncOf describes the function with this key.
func FuncOf(key string) Func {
	described := lookup(known.funcs, key)
	if described.Sentinel != "" && PackageOf(described.Sentinel) == unversioned(PackageOf(key)) { // it is of the same major version
		described.Sentinel = PackageOf(key) + "." + LastName(described.Sentinel)
		if !strings.HasSuffix(PackageOf(key), "/v5") { // an older pgx wraps nothing
			described.Wraps = ""
		}
	}
	return described
}

// MeaningOf says what the sentinel, error type or predicate with this key stands for.
func MeaningOf(key string) Meaning {
	return lookup(known.meanings, strings.TrimPrefix(key, TypePrefix))
}

// Sentinel returns the one key of a sentinel that has several names.
func Sentinel(key string) string {
	if original := lookup(known.aliases, key); original != "" {
		return original
	}
	return key
}

// MakesStatus reports whether importing the package lets code build a status.
func MakesStatus(path string) bool { return slices.Contains(known.statusPackages, path) }

// MakesServers reports whether importing the package lets code install interceptors.
func MakesServers(path string) bool { return slices.Contains(known.serverPackages, PresentPath(path)) }

// IsModelled reports whether the package is described by a table here instead of being analysed.
func IsModelled(path string) bool { return below(known.modelled, path) }

// DescribesOptions reports whether the tables list all of the package's options that install an interceptor.
func DescribesOptions(path string) bool {
	return IsModelled(path) || FuncOf(path+".NewServer").Role == MakesServer
}

// IsInternals reports whether the package's errors describe the server's insides: a database, the OS, a driver.
func IsInternals(path string) bool { return below(known.internals, path) }

// IsPure reports whether the package's functions read nothing but their arguments.
func IsPure(path string) bool { return below(known.pure, path) }

// Installers returns the keys of the functions that install interceptors of a kind.
func Installers(kind Type) (keys []string) {
	for key, described := range known.funcs {
		if described.Installs == kind {
			keys = append(keys, key)
		}
	}
	return keys
}

// WithRole returns the keys of the functions that have a role, in order.
func WithRole(role Role) (keys []string) {
	for key, described := range known.funcs {
		if described.Role == role {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}
