// Command okerror runs the okerror analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/okerror"
)

func main() { singlechecker.Main(okerror.Analyzer) }
