package httpmap

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is httpmap on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes httpmap to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "httpmap",
		Summary: "report wrong conversions between gRPC codes and HTTP statuses",
		Rules:   rules(),
	}
}
