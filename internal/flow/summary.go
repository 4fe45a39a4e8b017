package flow

import (
	"strings"
)

// Summary is what callers need to know about a function, or readers about a variable.
type Summary struct {
	Results []Result
	// Outs are the errors that it leaves in its *error parameters, and a closure in the variables that it captures.
	Outs []Out
	// Predicate is set if it answers a question about one of its parameters.
	Predicate *Predicate
	// ChecksText and ChecksCode have a bit for each parameter whose text, or code, it asserts.
	ChecksText, ChecksCode uint32
	// Alias is the key of the library function that a variable holds.
	Alias string
	// Handler marks a method that serves an RPC, and Intercepts any other function whose error goes to a client.
	Handler, Intercepts bool
}

// Result describes one result of a function.
type Result struct {
	Origins Set
	Reads   Reads
	// Chain is set for an interceptor, an option or a server.
	Chain Chain
}

// Out is the value that a function leaves in the variable Index.
type Out struct {
	Index   int
	Origins Set
}

// Predicate is what a function's answer proves about its parameter Index.
type Predicate struct {
	Index       int
	True, False Paths
}

// String prints the summary as a fact.
func (s *Summary) String() string {
	var texts []string
	for _, result := range s.Results {
		if len(result.Origins) > 0 {
			texts = append(texts, result.Origins.String())
		}
	}
	return "returns " + strings.Join(texts, ", ")
}
