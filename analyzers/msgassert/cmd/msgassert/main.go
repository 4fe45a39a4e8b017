// Command msgassert runs the msgassert analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/msgassert"
)

func main() { singlechecker.Main(msgassert.Analyzer) }
