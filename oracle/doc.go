// Package oracle checks the linter's predictions against real servers and libraries.
// It is a module of its own, so that the linter does not depend on them.
package oracle
