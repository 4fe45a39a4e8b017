// Package frameworks checks contracts and findings against real error libraries, middleware and frameworks.
//
// Each folder of served is a small service on one of them. The test calls its methods with every input, and compares
// the codes that arrive with the contracts, and the findings with the `// want` comments. It is a module of its own,
// because the frameworks are slow to build.
package frameworks
