package cli

import (
	"context"
	"errors"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/report"
)

func (c *command) codes(context.Context) (int, error) { return exitTrouble, errNotYet }

func (c *command) lint(ctx context.Context) (int, error) {
	if c.fix || c.diff || c.baseline+c.writeBaseline+c.newFromRev != "" || c.format != "text" && c.format != "json" {
		return exitTrouble, errNotYet
	}
	analysis, err := c.analyse(ctx)
	if err != nil {
		return exitTrouble, err
	}
	findings := analysis.InNamedFiles(analysis.Findings())
	c.takeUp(analysis)
	write := output.Text
	if c.format == "json" {
		write = output.JSON
	}
	err = write(c.stdout, output.Report{Findings: findings, Problems: c.problems, Dir: c.dir})
	if slices.ContainsFunc(findings, func(f report.Finding) bool { return f.Severity == report.Error || c.failOn != string(report.Error) }) {
		return exitFindings, err
	}
	return exitClean, err
}

var errNotYet = errors.New("not implemented")
