// Command unknownuse runs the unknownuse analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/unknownuse"
)

func main() { singlechecker.Main(unknownuse.Analyzer) }
