package errdetails

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is errdetails on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes errdetails to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "errdetails",
		Summary: "report statuses that lack the details a client needs",
		OptIn:   true,
		Rules:   rules(),
	}
}
