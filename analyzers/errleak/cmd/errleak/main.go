// Command errleak runs the errleak analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/errleak"
)

func main() { singlechecker.Main(errleak.Analyzer) }
