// Package layers has no code. Its test holds the module's packages to the order in docs/architecture.md.
package layers
