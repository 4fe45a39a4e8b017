package app

import (
	"context"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/contract"
)

func (c *command) codes(ctx context.Context) (int, error) {
	var saved contract.Snapshot
	if c.against != "" {
		var err error
		if saved, err = contract.Read(c.against); err != nil {
			return exitTrouble, err
		}
	}
	c.tests = false
	analysis, err := c.analyse(ctx)
	if err != nil {
		return exitTrouble, err
	}
	now := contract.Take(c.dir, analysis.Contracts())
	c.takeUp(analysis)
	if c.against == "" {
		err = now.Write(c.stdout, c.format)
	} else {
		now.Changes = now.Since(saved, func(pkg string) bool { return analysis.Checked(pkg, "") })
		err = now.WriteChanges(c.stdout, c.format)
	}
	if len(c.problems) == 0 || len(now.Methods) > 0 {
		c.say("%s", now.Summary())
	}
	if slices.ContainsFunc(now.Changes, contract.Change.Breaks) {
		return exitFindings, err
	}
	return exitClean, err
}
