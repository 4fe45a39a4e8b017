package flow

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Implementation is a method that an interface call may reach. Its receiver is parameter 0.
type Implementation struct {
	Key     string
	Results []Set
}

// Conversion records that values of a type are used as an interface.
type Conversion struct {
	// From is a concrete type, or another interface. It is empty for values that we can't trace.
	From, To string
	Concrete bool
	// Methods are the keys of a concrete type's methods that return errors.
	Methods []string
}

// LinkKind says how much is known about a link.
type LinkKind uint8

// The kinds of link.
const (
	Intercepts LinkKind = iota // an interceptor whose exits are known
	Unseen                     // any number of interceptors
	Argument                   // whatever parameter Index brings
)

// Link is one interceptor in a chain.
type Link struct {
	Kind  LinkKind
	Index int
	// Key names the interceptor, or the function that makes it.
	Key   string
	Named rpc.Named
	// Origins are those of all its exits, with the next handler's error as Param 0.
	Origins Set
	// Optional marks a link that only some paths install.
	Optional bool
	Recovers bool
	// Outermost marks a link that its server puts first, wherever it is written.
	Outermost bool
}

// Chain is interceptors, outermost first.
type Chain []Link

func (l Link) same(other Link) bool {
	return l.Kind == other.Kind && l.Index == other.Index && l.Key == other.Key && l.Named == other.Named
}

// Either merges the chains of two paths, keeping their order.
func (c Chain) Either(d Chain) Chain {
	var merged Chain
	optional := func(links Chain) {
		for _, link := range links {
			link.Optional = true
			merged = append(merged, link)
		}
	}
	for _, link := range c {
		at := slices.IndexFunc(d, link.same)
		if at < 0 {
			optional(Chain{link})
			continue
		}
		optional(d[:at])
		link.Optional = link.Optional || d[at].Optional
		merged, d = append(merged, link), d[at+1:]
	}
	optional(d)
	return merged
}

// FilledBy returns the links that an Argument stands for.
func (l Link) FilledBy(chain Chain) Chain {
	filled := slices.Clone(chain)
	for i := range filled {
		filled[i].Optional, filled[i].Outermost = filled[i].Optional || l.Optional, filled[i].Outermost || l.Outermost
	}
	return filled
}

// InOrder returns the chain in the order in which a server runs it.
func (c Chain) InOrder() Chain {
	var first, rest Chain
	for _, link := range c {
		if link.Outermost {
			first = append(first, link)
		} else {
			rest = append(rest, link)
		}
	}
	return append(first, rest...)
}

// Traced reports whether anything is known about a server's chain.
func (c Chain) Traced() bool {
	return len(c) == 0 || slices.ContainsFunc(c, func(link Link) bool { return link.Kind == Intercepts })
}

// Server is a call that makes a server, or for connect v1 the handler of one service.
type Server struct {
	At      source.Span
	Package string
	Family  rpc.Family
	Chain   Chain
}

// Registration puts an implementation of a service on a server.
type Registration struct {
	Service string // the key of its interface
	// Handlers are the keys of the implementation's methods. There are none if it was passed as an interface.
	Handlers []string
	Chain    Chain
	// In is the function that registers. If the server is its parameter, a Handover may say which one that is.
	In string
}

// Handover is a call that gives a server to a function of another package, or to an interface, to register on.
type Handover struct {
	Callee string
	Chain  Chain
	// In is the function that makes the call.
	In string
}
