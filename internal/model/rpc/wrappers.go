package rpc

import "slices"

// The libraries that make, wrap and join errors.
var _ = describe(library{
	pure: []string{"github.com/pkg/errors"},
	funcs: all(
		in(map[string]Func{
			"New Errorf": {Role: MakesPlain},
			"Wrap Wrapf WithStack WithMessage WithMessagef": {Role: Wraps},
			"Unwrap": {Role: Unwraps},
			"Cause":  {Role: FindsCause},
			"Is":     {Role: TestsIs},
			"As":     {Role: TestsAs},
		}, "github.com/pkg/errors"),
		in(map[string]Func{"New": {Role: MakesPlain}, "Errorf": {Role: Formats}, "Is": {Role: TestsIs}, "As": {Role: TestsAs}}, "golang.org/x/xerrors"),
		// It fills its target by reflection.
		in(map[string]Func{"As": {Role: TestsAs}}, "github.com/cockroachdb/errors"),
		in(map[string]Func{"Append Combine": {Role: Joins}}, "go.uber.org/multierr"),
		// Its source would do, but the drivers that see one package at a time do not read it.
		in(map[string]Func{"Group.Go Group.TryGo": {Role: StartsTask}, "Group.Wait": {Role: AwaitsTasks}, "WithContext": {Role: MakesGroup}, "Group.SetLimit": {Role: NeverFails}}, "golang.org/x/sync/errgroup"),
		// Its source keeps the results of all the calls in one struct.
		in(map[string]Func{"Group.Do": {Role: RunsTask}}, "golang.org/x/sync/singleflight"),
		in(map[string]Func{"Weighted.Acquire": {Role: ContextErr}}, "golang.org/x/sync/semaphore"),
	),
})

// JoinMaker is the package of errors.Join, whose result unwraps to a list even if it holds one error.
const JoinMaker = "errors"

// WrapperMethods returns the methods of the wrapping errors that a package makes.
func WrapperMethods(maker string) []string {
	if maker == "github.com/pkg/errors" {
		return []string{"Unwrap", "Cause", "Format", "StackTrace"}
	}
	return []string{"Unwrap"}
}

// Opacity ranks the wrappers of a package: Cause looks through the lowest, Unwrap through the next, and neither through a list.
func Opacity(maker string) int {
	switch {
	case maker == JoinMaker || FuncOf(maker+".Combine").Role == Joins:
		return 2
	case slices.Contains(WrapperMethods(maker), "Cause"):
		return 0
	}
	return 1
}
