// Command httpmap runs the httpmap analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/httpmap"
)

func main() { singlechecker.Main(httpmap.Analyzer) }
