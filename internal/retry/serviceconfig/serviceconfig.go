// Package serviceconfig knows what grpc-go does with a service config: what it rejects, what it ignores, and which codes it retries.
package serviceconfig

import (
	"fmt"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

// MaxSize bounds the text that is parsed, in bytes. Nesting is bounded by jsontree.MaxDepth.
const MaxSize = 4 << 20

// Evidence is what is known about a text's purpose, apart from its content.
type Evidence int

// The kinds of evidence, weakest first.
const (
	// Piece is a part or a template of some text. Only its lists of codes are read.
	Piece Evidence = iota
	// Found is a text of no known purpose. It is a service config if it has the shape of one.
	Found
	// Meant is a text that is named as a service config, or may be passed as one.
	Meant
	// Passed is a text that grpc receives, or a file that can be for nothing else.
	Passed
)

// Effect is what a problem leads to.
type Effect int

// The effects of a problem.
const (
	Rejected Effect = iota // grpc creates no client
	Ignored                // grpc drops a setting without a word
	NoMatch                // a name matches no call
	Capped                 // grpc makes fewer attempts than asked
	TooLarge               // the text is past a limit of size or nesting, and was not read
)

// Problem is one fault, at a range of the text.
type Problem struct {
	Effect     Effect
	Start, End int
	Subject    string // the key or value at fault
	Reason     string // why, and what to do
	// Minor marks an ignored setting that does not change what is retried.
	Minor bool
}

// Config is what was learnt from a text.
type Config struct {
	Problems []Problem
	Lists    []CodeList
}

// Read judges a text, which may have holes. The services are those that its names are compared with.
// A text that is no service config gives the zero Config.
func Read(text string, evidence Evidence, services []rpc.Service) Config {
	if evidence < Passed && !Mentions(text) {
		return Config{}
	}
	if len(text) > MaxSize {
		return tooLarge(text, evidence, fmt.Sprintf("it is larger than the limit of %d MiB", MaxSize>>20))
	}
	r := reader{services: services}
	root, err := jsontree.Parse(text)
	switch {
	case err != nil && err.TooDeep:
		return tooLarge(text, evidence, err.Reason)
	case err != nil:
		if isBroken(text, evidence, err) {
			r.Problems = []Problem{{
				Effect: Rejected, Start: err.Offset, End: min(err.Offset+1, len(text)),
				Subject: "syntax", Reason: "it is not JSON, as " + err.Reason,
			}}
		}
		r.scanLists(text)
	case isWhole(root, evidence):
		r.checkShape(root, configShape(), "the config")
		r.checkConfig(root)
		r.collectLists(root, true)
	default:
		r.collectLists(root, false)
	}
	return r.Config
}

func tooLarge(text string, evidence Evidence, reason string) Config {
	if evidence < Passed && !strings.Contains(strings.ToLower(text), `"methodconfig"`) {
		return Config{}
	}
	return Config{Problems: []Problem{{Effect: TooLarge, Subject: "size", Reason: reason}}}
}

// reader gathers the result for one text.
type reader struct {
	Config
	services []rpc.Service
	// trial holds while a misplaced policy is read as if it were in its place.
	trial bool
}

func (r *reader) add(effect Effect, at *jsontree.Node, subject, reason string) {
	r.Problems = append(r.Problems, Problem{Effect: effect, Start: at.Start, End: at.End, Subject: subject, Reason: reason})
}

func (r *reader) addMinor(at *jsontree.Node, subject, reason string) {
	r.add(Ignored, at, subject, reason)
	r.Problems[len(r.Problems)-1].Minor = true
}

// shown is a scalar as written, cut to a length that fits in a message.
func shown(node *jsontree.Node) string {
	const longest = 60
	text := strings.ReplaceAll(node.Raw, jsontree.Hole, "...")
	if len(text) > longest {
		return strings.ToValidUTF8(text[:longest], "") + "..."
	}
	return text
}
