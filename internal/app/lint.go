package app

import (
	"context"
	"io"
	"math"
	"os"
	"slices"

	"golang.org/x/term"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/changes"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/baseline"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// verdict is one look at the code, after the baseline and the revisions.
type verdict struct {
	analysis *lint.Analysis
	findings []report.Finding
	// old counts the findings that were left out.
	old   int
	stale map[string][]baseline.Entry
	// coverage is nil without the link step, and until the last look.
	coverage *api.Coverage
	// unapplied says why the baseline or the revision could not be used.
	unapplied []error
}

func (c *command) lint(ctx context.Context) (int, error) {
	v, err := c.judge(ctx)
	if err == nil && c.fix && !c.diff {
		v, err = c.applyFixes(ctx, v)
	}
	if ctx.Err() != nil {
		return exitTrouble, errInterrupted
	}
	if err != nil {
		return exitTrouble, err
	}
	v.coverage = v.analysis.Coverage()
	c.takeUp(v.analysis)
	for _, pattern := range v.analysis.IdlePatterns() {
		c.say("the policy for %s matches no method", pattern)
	}
	for _, err := range v.unapplied {
		c.fail(err)
	}
	if c.writeBaseline != "" {
		err := c.saveBaseline(v)
		if c.fail(err); err == nil {
			defer c.sayCoverage(v.coverage)
			return exitClean, c.write(nil, v.coverage)
		}
	}
	v.findings = v.analysis.InNamedFiles(v.findings)
	if c.diff {
		err = c.writeDiff(v.findings)
	} else {
		err = c.write(v.findings, v.coverage)
	}
	c.sayLeftOut(v)
	c.listStale(v.stale)
	c.summarise(v)
	c.sayCoverage(v.coverage)
	if slices.ContainsFunc(v.findings, c.fails) {
		return exitFindings, err
	}
	return exitClean, err
}

func (c *command) fails(finding report.Finding) bool {
	return finding.Severity == report.Error || c.failOn == string(report.Warning)
}

func (c *command) judge(ctx context.Context) (verdict, error) {
	analysis, err := c.analyse(ctx)
	if err != nil {
		return verdict{}, err
	}
	v := verdict{analysis: analysis, findings: analysis.Findings()}
	all := slices.Clone(v.findings)
	// Both flags stand together when a script adds -write-baseline to its usual call.
	if c.writeBaseline == "" {
		left := analysis.Subtract(v.findings, c.baseline)
		v.findings, v.stale, v.unapplied = left.Findings, left.Stale, left.Errors
	}
	if c.since != "" {
		if v.findings, err = c.keepNew(ctx, v.findings, all); err != nil {
			v.unapplied = append(v.unapplied, err)
		}
	}
	if c.newFromRev != "" {
		if changed, err := changes.Since(ctx, c.dir, c.newFromRev); err != nil {
			v.unapplied = append(v.unapplied, err)
		} else {
			v.findings = slices.DeleteFunc(v.findings, func(finding report.Finding) bool { return !changed.Touch(finding) })
		}
	}
	v.old = len(all) - len(v.findings)
	if c.andSince != "" && c.writeBaseline == "" {
		elsewhere, err := c.newElsewhere(ctx)
		if v.findings = report.Sort(append(v.findings, elsewhere...)); err != nil {
			v.unapplied = append(v.unapplied, err)
		}
	}
	if ctx.Err() != nil {
		return verdict{}, errInterrupted
	}
	return v, nil
}

func (c *command) write(findings []report.Finding, coverage *api.Coverage) error {
	result := output.Report{Findings: findings, Problems: c.problems, Coverage: coverage, Dir: c.dir, Version: version()}
	for _, definition := range rule.WithHygiene(c.definitions) {
		result.Rules = append(result.Rules, definition.Rules...)
	}
	switch {
	case c.format == "json":
		return output.JSON(c.stdout, result)
	case c.format == "sarif":
		return output.SARIF(c.stdout, result)
	case c.format == "github":
		return output.GitHub(c.stdout, result)
	case isTerminal(c.stdout):
		return terminal(c.stdout).Show(c.stdout, result)
	}
	return output.Text(c.stdout, result)
}

// summarise gives a terminal the count of each rule. A log gets one line, and none when there is nothing to tell.
func (c *command) summarise(v verdict) {
	switch {
	case len(c.problems) > 0 && (len(v.findings) == 0 || !isTerminal(c.stderr)):
	case isTerminal(c.stderr):
		_, _ = io.WriteString(c.stderr, terminal(c.stderr).Summary(v.findings, v.old))
	case len(v.findings)+v.old > 0:
		c.say("%s", output.Total(v.findings, v.old))
	}
}

func terminal(w io.Writer) output.Terminal {
	screen := output.Terminal{Colour: os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb", Width: math.MaxInt}
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			screen.Width = width
		}
	}
	return screen
}
