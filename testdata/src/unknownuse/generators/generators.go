// Package generators implements one service on the stubs of each generator.
package generators

import "errors"

var errBelt = errors.New("the belt slipped")
