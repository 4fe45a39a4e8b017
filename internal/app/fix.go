package app

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/fix"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// maxFixRounds bounds a chain of fixes that overlap, or that each bring the next to light.
const maxFixRounds = 10

// applyFixes fixes and looks again until nothing is left to fix, so what it returns has the new positions.
// It takes back the changes to a package that no longer compiles.
func (c *command) applyFixes(ctx context.Context, v verdict) (verdict, error) {
	fixed, changed, refused := 0, map[string]bool{}, map[string]bool{}
	for round := 0; round < maxFixRounds && len(v.unapplied) == 0; round++ {
		written := c.writeChanges(ctx, fix.Plan(v.findings), refused)
		if ctx.Err() != nil {
			return v, errInterrupted
		}
		if len(written) == 0 {
			break
		}
		after, err := c.judge(ctx)
		if err != nil {
			return v, err
		}
		undone := false
		for _, change := range written {
			if dir := filepath.Dir(change.File); after.analysis.Failures(dir) > v.analysis.Failures(dir) {
				c.say("%s is left as it was: its package would not compile with the fixes", output.Relative(c.dir, change.File))
				c.fail(textfile.Replace(change.File, change.Before))
				refused[change.File], undone = true, true
			} else {
				fixed, changed[change.File] = fixed+len(change.Fixes), true
			}
		}
		if v = after; undone {
			if v, err = c.judge(ctx); err != nil {
				return v, err
			}
		}
	}
	if fixed > 0 {
		c.say("fixed %s in %s", output.Count(fixed, "finding"), output.Count(len(changed), "file"))
	}
	return v, nil
}

func (c *command) writeChanges(ctx context.Context, changes []fix.Change, refused map[string]bool) []fix.Change {
	return slices.DeleteFunc(changes, func(change fix.Change) bool {
		if ctx.Err() != nil {
			return true
		}
		if !refused[change.File] {
			err := textfile.Replace(change.File, change.After)
			c.fail(err)
			refused[change.File] = err != nil
		}
		return refused[change.File]
	})
}

// writeDiff prints the findings that have no fix ahead of the patch, where git apply passes over them.
func (c *command) writeDiff(findings []report.Finding) error {
	var patch []byte
	unfixed := slices.Clone(findings)
	for _, change := range fix.Plan(findings) {
		patch = append(patch, output.Diff(output.Relative(c.dir, change.File), change.Before, change.After)...)
		unfixed = slices.DeleteFunc(unfixed, func(finding report.Finding) bool { return slices.Contains(change.Fixes, finding.Fix) })
	}
	if isTerminal(c.stdout) {
		patch = terminal(c.stdout).Patch(patch)
	}
	err := c.write(unfixed, nil)
	_, patchErr := c.stdout.Write(patch)
	return errors.Join(err, patchErr)
}
