// Command grpcstatuslint reports wrong gRPC status codes.
package main

import (
	"golang.org/x/tools/go/analysis/multichecker"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
)

func main() { multichecker.Main(analyzers.New(analyzers.Settings{})...) }
