// Command errdetails runs the errdetails analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/errdetails"
)

func main() { singlechecker.Main(errdetails.Analyzer) }
