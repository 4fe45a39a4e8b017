package lint

import (
	"maps"
	"slices"
)

// Loaded reports whether any module was loaded. None is if the go command fails, as it does on a faulty go.mod.
func (a *Analysis) Loaded() bool { return len(a.modules) > 0 }

// Broken returns the folders of the packages that could not be analysed.
func (a *Analysis) Broken() []string { return slices.Sorted(maps.Keys(a.failures)) }
