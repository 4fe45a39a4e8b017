// Command wrongcode runs the wrongcode analyzer alone.
package main

import (
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/wrongcode"
)

func main() { singlechecker.Main(wrongcode.Analyzer) }
