// Command internaluse runs the internaluse analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/internaluse"
)

func main() { singlechecker.Main(internaluse.Analyzer) }
