package app

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/changes"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/baseline"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// keepNew is -since: of the findings, which are some of all, it keeps those that the revision did not have.
func (c *command) keepNew(ctx context.Context, findings, all []report.Finding) ([]report.Finding, error) {
	revision, err := changes.Find(ctx, c.dir, c.since)
	if err == nil {
		findings, err = c.newIn(ctx, revision, c.args, findings, all)
	}
	if err != nil {
		err = fmt.Errorf("-since %s: %w", c.since, err)
	}
	return findings, err
}

// newElsewhere is -and-since: it returns the findings, wherever they are, that a commit would add to the revision.
// What cannot be analysed there is not the arguments' problem.
func (c *command) newElsewhere(ctx context.Context) (findings []report.Finding, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("-and-since %s: %w", c.andSince, err)
		}
	}()
	revision, err := changes.Find(ctx, c.dir, c.andSince)
	if err != nil || !revision.Differs(ctx) {
		return nil, err
	}
	untracked, err := revision.Untracked(ctx)
	if err != nil {
		return nil, err
	}
	options := c.lintOptions()
	options.Args, options.SkipNested = c.treesOf(append([]string{"./..."}, c.args...), nil), true
	analysis := lint.Analyse(ctx, options)
	all := analysis.Findings()
	findings = slices.DeleteFunc(analysis.Subtract(all, c.baseline).Findings, func(finding report.Finding) bool {
		return slices.Contains(untracked, finding.At.Start.File)
	})
	return c.newIn(ctx, revision, options.Args, findings, all)
}

// newIn pairs all the findings with the revision's, as one that a baseline has taken must not leave its pair to excuse another.
func (c *command) newIn(ctx context.Context, revision changes.Revision, args []string, findings, all []report.Finding) ([]report.Finding, error) {
	if len(findings) == 0 {
		return nil, nil
	}
	earlier, err := c.findingsAt(ctx, revision, c.treesOf(args, findings))
	if err != nil {
		return findings, err
	}
	fresh, _ := earlier.Subtract(all, nil)
	return slices.DeleteFunc(slices.Clone(findings), func(finding report.Finding) bool {
		return !slices.ContainsFunc(fresh, func(f report.Finding) bool {
			return f.At == finding.At && f.Rule == finding.Rule && f.Message == finding.Message
		})
	}), nil
}

// treesOf widens arguments and findings to their modules, in which code may have moved. A service config stays itself.
func (c *command) treesOf(args []string, findings []report.Finding) []string {
	var trees []string
	widen := func(dir string) {
		if textfile.Above(dir, "go.mod") != "" {
			trees = append(trees, filepath.Join(target.Top(dir), "..."))
		}
	}
	if len(args) == 0 {
		args = []string{"./..."}
	}
	for _, arg := range args {
		if !filepath.IsAbs(arg) {
			arg = filepath.Join(c.dir, arg)
		}
		if filepath.Base(arg) == "..." {
			trees = append(trees, arg)
		} else if _, err := os.Stat(arg); err == nil {
			widen(arg)
		}
	}
	for _, finding := range findings {
		if name := finding.At.Start.File; textfile.IsJSON(name) {
			trees = append(trees, name)
		} else {
			widen(filepath.Dir(name))
		}
	}
	slices.Sort(trees)
	return slices.Compact(trees)
}

// findingsAt analyses those of the trees that the revision had, with its own settings.
func (c *command) findingsAt(ctx context.Context, revision changes.Revision, trees []string) (found baseline.Baseline, err error) {
	err = revision.Visit(ctx, !c.noCache, func(there func(string) string) {
		exists := func(path string) bool { _, err := os.Stat(there(path)); return err == nil }
		options := c.lintOptions()
		options.Args, options.SkipNested = nil, true
		for options.Dir = c.dir; !exists(options.Dir); {
			options.Dir = filepath.Dir(options.Dir)
		}
		if config := options.Overlay.Config; config != "" && exists(config) {
			options.Overlay.Config = there(config)
		}
		for _, tree := range trees {
			if exists(strings.TrimSuffix(tree, "...")) && (textfile.IsJSON(tree) || target.HasPackages(there(filepath.Dir(tree)), options.Tags)) {
				options.Args = append(options.Args, there(tree))
			}
		}
		if len(options.Args) == 0 {
			return
		}
		here := options.Dir
		options.Dir = there(here)
		analysis := lint.Analyse(ctx, options)
		found = baseline.Earlier(analysis.Findings())
		if len(analysis.Problems) > 0 && ctx.Err() == nil {
			why := c.oneLine(strings.ReplaceAll(analysis.Problems[0], options.Dir, here))
			c.say("the revision could not be analysed in full, so some old findings may show: %s", why)
		}
	})
	if ctx.Err() != nil {
		return nil, errInterrupted
	}
	return found, err
}
