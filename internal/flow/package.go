// Package flow is the plain data that the error-flow analysis produces, and the algebra on it.
// Nothing here refers to syntax, types or SSA, so all of it can be cached and joined across packages.
package flow

import "github.com/grpcstatuslint/grpcstatuslint/internal/rpc"

// Package is what the analysis knows about one package.
type Package struct {
	Path string
	// Own marks the user's own code, as opposed to a dependency.
	Own bool
	// Services are those that the package declares or can see through its imports.
	Services []rpc.Service
}
