// Command retryable runs the retryable analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/retryable"
)

func main() { singlechecker.Main(retryable.Analyzer) }
