package rpc

// The libraries that make, wrap and join errors.
var _ = describe(library{
	pure: []string{"github.com/pkg/errors"},
	funcs: all(
		in(map[string]Func{
			"New Errorf": {Role: MakesPlain},
			"Wrap Wrapf WithStack WithMessage WithMessagef": {Role: Wraps},
			"Is": {Role: TestsIs},
			"As": {Role: TestsAs},
		}, "github.com/pkg/errors"),
		in(map[string]Func{"New": {Role: MakesPlain}, "Errorf": {Role: Formats}, "Is": {Role: TestsIs}, "As": {Role: TestsAs}}, "golang.org/x/xerrors"),
		in(map[string]Func{"Append Combine": {Role: Joins}}, "go.uber.org/multierr"),
		in(map[string]Func{"Weighted.Acquire": {Role: ContextErr}}, "golang.org/x/sync/semaphore"),
	),
})

// Unwraps reports whether the function with this key returns an error that its argument wraps.
func Unwraps(key string) bool {
	return key == "errors.Unwrap" || key == "github.com/pkg/errors.Cause" || key == "github.com/pkg/errors.Unwrap"
}

// IsGroup reports whether the type with this key returns from Wait the errors of its callbacks, and no others.
func IsGroup(key string) bool { return key == "golang.org/x/sync/errgroup.Group" }
