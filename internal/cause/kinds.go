package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file looks behind a mapper that only translates. It knows an error by its type and reads the code off its kind,
// so the code was chosen where the error was made:
//
//	return apperr.New(apperr.Internal, "id is required")    ...    return status.Error(codeOf(e.Kind), e.Message)

// Translates returns the errors of the project's own type that a status has been built for, if its mapper has asked for
// that type or for its kind, or has left the code to a function of the kind.
func (f *Failure) Translates() []*Failure {
	isByKind := f.Choice != nil && f.Choice.Site.Func != f.Site.Func && f.Guard.Form != Answer
	for place, ok := f.Place, f.How == solve.Made; ok; place, ok = place.Outer() {
		answered := place.Answered()
		if len(answered) == 0 {
			if place.Call == nil || place.Call.Succeeds() && !f.IsMapped() {
				break
			}
			continue
		}
		tests := f.finder.answerAt(place.Site, place.Call, false).Tests
		return slices.DeleteFunc(f.finder.All(answered), func(from *Failure) bool {
			asksForType := func(test Test) bool { return f.finder.findsType(test, from.Value.Type) }
			isOwnType := (from.How == solve.Made || from.How == solve.Loaded) && from.Value.Is(value.Object) && from.IsPlain()
			return !isOwnType || !isByKind && !slices.ContainsFunc(tests, asksForType) && (!from.hasKind() || !slices.ContainsFunc(tests, Test.picksKind))
		})
	}
	return nil
}

// findsType reports whether a test has found an error to have a type, or an interface which that implements.
func (f *Finder) findsType(test Test, typeKey string) bool {
	asked, isType := strings.CutPrefix(test.Key, rpc.TypePrefix)
	iface := f.Type(asked)
	return test.Holds && isType && (asked == strings.TrimPrefix(typeKey, "*") || iface != nil && iface.Interface && f.Implements(typeKey, iface))
}

// picksKind reports whether a test has found that something about an error is a certain constant: KindOf(err) == Invalid.
func (t Test) picksKind() bool { return t.Holds && !t.InText && strings.HasPrefix(t.Key, textKey) }
