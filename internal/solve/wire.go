package solve

import (
	"math"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Form says what kind of answer a client gets.
type Form uint8

// The forms.
const (
	Untold    Form = iota // we can't tell
	Success               // no error
	Coded                 // the code of a status or of a context's error
	Uncoded               // Unknown, because the server finds no status in the error
	PassedOn              // whichever code a downstream RPC sent
	Transport             // a code that the transport produces, on any call
	Crash                 // a panic that nothing recovers
)

// Sent is one thing that a client can receive.
type Sent struct {
	Form Form
	Code catalog.Code
	// RPC names the downstream RPC.
	RPC string
	// Doubt marks what is possible, but not proven.
	Doubt bool
	// Error is the error as the outermost interceptor returns it.
	Error *value.Value
	// By names the last interceptor that changed the error, and Made has the errors that it made.
	By string
	// Aside says that it would have made that of any other error too, as one does that finds the call cancelled.
	Aside bool
	made  *step
}

// Made returns where the interceptor named by By made the error.
func (s Sent) Made() []*Origin { return originsOf(s.made, nil) }

// IsFallback reports whether the interceptor gives this answer only when a call fails that hardly can, as one
// that encodes the details of the error.
func (s Sent) IsFallback() bool {
	made := s.Made()
	return len(made) > 0 && !slices.ContainsFunc(made, func(origin *Origin) bool {
		answered := origin.Answered()
		return len(answered) == 0 || slices.ContainsFunc(answered, func(from *Origin) bool {
			return from.How != Failed || rpc.FuncOf(from.Note).Role != rpc.HardlyFails
		})
	})
}

// Wire returns what the server of a family sends for an error.
func (s *Solver) Wire(err *value.Value, family rpc.Family) []Sent {
	key := wireKey{err, family}
	sent, known := s.memo.wired[key]
	if !known {
		sent = slices.Clip(s.wire(err, family))
		s.memo.wired[key] = sent
	}
	return sent
}

type wireKey struct {
	err    *value.Value
	family rpc.Family
}

func (s *Solver) wire(err *value.Value, family rpc.Family) (sent []Sent) {
	add := func(form Form, code catalog.Code, doubt bool) {
		sent = append(sent, Sent{Form: form, Code: code, Doubt: doubt || err.Doubt, Error: err})
	}
	switch {
	case err == nil || err.Is(value.Data, value.Shared):
		return []Sent{{Error: s.Pool.Unknown}}
	case err.IsNil():
		return []Sent{{Form: Success, Error: err}}
	}
	statuses := s.statusOf(err, family, false)
	for _, status := range statuses.hits {
		switch doubt := statuses.doubt || status.Doubt; {
		case status.Is(value.Transport):
			add(Transport, 0, doubt)
		case status.Is(value.Remote) && status.Family == rpc.ConnectV2 && !status.Open: // it is not this server's to pass on
			add(Coded, catalog.Internal, doubt)
		case status.Is(value.Remote) && status.Code == catalog.OK:
			add(PassedOn, 0, doubt)
			sent[len(sent)-1].RPC = status.Name
		case !status.Is(value.Status, value.Remote), status.Code == catalog.OK && family == rpc.GRPC: // what grpc makes of OK depends on its version
			add(Untold, 0, doubt)
		case status.Code == catalog.OK, status.Code > math.MaxInt32:
			add(Coded, catalog.Unknown, doubt)
		default:
			add(Coded, status.Code, doubt)
		}
	}
	if !statuses.misses || slices.ContainsFunc(statuses.hits, func(hit *value.Value) bool { return hit.Is(value.Unknown) }) {
		return sent
	}
	ended := s.contextCodes(err)
	if family != rpc.GRPC && !s.is(err, s.Pool.Sentinel("os.ErrDeadlineExceeded")).misses {
		ended = found{hits: []*value.Value{s.built(s.Pool.Int(int(catalog.DeadlineExceeded)), family)}}
	}
	for _, status := range ended.hits {
		add(Coded, status.Code, statuses.doubt || ended.doubt || ended.misses)
	}
	if ended.misses {
		add(Uncoded, catalog.Unknown, statuses.doubt || ended.doubt)
	}
	return sent
}
