package laws_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/generated"
)

var moves = []generated.Move{
	generated.ToHelper, generated.ToInterface, generated.ToField, generated.ToPackage, generated.ToReplaced, generated.ToDependency,
}

func moved(t *testing.T, family string, c generated.Config, move generated.Move) *subject {
	t.Helper()
	c.Move = move
	s := load(t, fmt.Sprintf("seed%d-%s-%s", c.Seed, family, move), func() (*generated.Program, error) { return generated.Generate(c) })
	if move == generated.ToReplaced {
		s.others = []string{"../replaced/..."}
	}
	return s
}

// TestDistanceChangesNoContract is law 4, for what the client sees.
func TestDistanceChangesNoContract(t *testing.T) {
	for _, move := range moves {
		t.Run(string(move), func(t *testing.T) {
			var changed failures
			for _, c := range configs(60) {
				changed = append(changed, changedContracts(t, moved(t, "contracts", c, generated.Inline), moved(t, "contracts", c, move))...)
			}
			changed.report(t, "contracts changed with the move")
		})
	}
}

// TestDistanceChangesNoFinding is law 4, for why it failed.
//
// A finding may move with the code, so each service has one handler, which owns all of its findings. Faults that come to share
// a place are reported as one, so each handler has one guard.
func TestDistanceChangesNoFinding(t *testing.T) {
	for _, move := range moves {
		t.Run(string(move), func(t *testing.T) {
			var changed failures
			faulty := 0
			for _, c := range configs(quick) {
				c.Handlers = (c.Handlers + 4) / 5 // a service costs far more than a handler
				c.PerService, c.Guards, c.Depth = 1, 1, min(c.Depth, 1)
				before, after := moved(t, "findings", c, generated.Inline), moved(t, "findings", c, move)
				for _, h := range before.program.Handlers {
					was, wasText := verdicts(t, before, h.Service, move)
					is, isText := verdicts(t, after, h.Service, move)
					if !slices.Equal(was, is) {
						changed.addf("%s\n  was %q%s\n  is  %q%s\n  shapes %v", h.Method, was, wasText, is, isText, h.Shapes)
					}
					if len(was) > 0 {
						faulty++
					}
				}
			}
			t.Logf("%d handlers had findings", faulty)
			if faulty == 0 {
				t.Error("no handler has a finding, so the comparison shows nothing")
			}
			const what = "handlers' findings changed with the move"
			if move == generated.ToDependency {
				changed.reportKnown(t, what)
			} else {
				changed.report(t, what)
			}
		})
	}
}

var codeName = regexp.MustCompile(`\b(Canceled|Unknown|InvalidArgument|DeadlineExceeded|NotFound|AlreadyExists|PermissionDenied|` +
	`ResourceExhausted|FailedPrecondition|Aborted|OutOfRange|Unimplemented|Internal|Unavailable|DataLoss|Unauthenticated)\b`)

// verdicts returns the set of the rules that fire in a service, each with the codes that it advises, and the findings as text.
// The advice of a message follows its last semicolon.
func verdicts(t *testing.T, s *subject, service string, move generated.Move) (set []string, text string) {
	t.Helper()
	leavesModule := move == generated.ToDependency
	for _, f := range s.lint(t).Findings {
		// This rule is about the source of a mapper, whether or not a handler reaches the fallback, so it leaves with the mapper.
		if leavesModule && f.Rule == "unknownuse/mapper-fallback" {
			continue
		}
		if serviceOf(f.File) == service {
			advised := codeName.FindAllString(f.Message[strings.LastIndex(f.Message, ";")+1:], -1)
			slices.Sort(advised)
			set = append(set, strings.Join(append([]string{f.Rule}, slices.Compact(advised)...), " "))
			text += fmt.Sprintf("\n      %s/%s", s.module.Dir, f)
		}
	}
	slices.Sort(set)
	return slices.Compact(set), text
}
