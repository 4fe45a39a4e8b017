package load

// WithAllStoredTypes lifts the limit on the packages that are checked against stored types.
func WithAllStoredTypes(config Config) Config {
	config.alwaysStoredTypes = true
	return config
}

// ProgramKey is programKey.
var ProgramKey = programKey
