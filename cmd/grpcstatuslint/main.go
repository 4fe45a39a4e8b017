// Command grpcstatuslint reports wrong gRPC status codes. It runs alone or as go vet's -vettool; -help lists its flags.
package main

import (
	"os"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app"
)

func main() { os.Exit(app.Main(analyzers.Definitions(), os.Args[1:], os.Stdout, os.Stderr)) }
