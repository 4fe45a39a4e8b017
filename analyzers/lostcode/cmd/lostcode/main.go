// Command lostcode runs the lostcode analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/lostcode"
)

func main() { singlechecker.Main(lostcode.Analyzer) }
