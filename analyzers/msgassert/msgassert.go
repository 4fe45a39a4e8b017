package msgassert

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is msgassert on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes msgassert to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "msgassert",
		Summary: "report tests that assert an RPC error's text but not its code",
		Rules:   rules(),
	}
}
