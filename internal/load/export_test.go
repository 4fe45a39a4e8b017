package load

import "context"

// Run is Open, for a test that reads no dependency.
func Run[R any](ctx context.Context, config Config) ([]Package[R], error) {
	packages, _, err := Open[R](ctx, config)
	return packages, err
}

// WithAllStoredTypes lifts the limit on the packages that are checked against stored types.
func WithAllStoredTypes(config Config) Config {
	config.alwaysStoredTypes = true
	return config
}

// ProgramKey is programKey.
var ProgramKey = programKey
