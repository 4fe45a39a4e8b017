package clientcheck

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is clientcheck on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes clientcheck to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "clientcheck",
		Summary: "report clients that misread or wrongly retry an RPC's error",
		Rules:   rules(),
	}
}
