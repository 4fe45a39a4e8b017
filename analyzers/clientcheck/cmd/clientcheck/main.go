// Command clientcheck runs the clientcheck analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/clientcheck"
)

func main() { singlechecker.Main(clientcheck.Analyzer) }
