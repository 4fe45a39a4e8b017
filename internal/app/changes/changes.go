// Package changes asks git about a revision: which lines are new since, and what its files were.
package changes

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Lines holds the ranges of added and changed lines, by absolute file name.
type Lines map[string][]lineRange

type lineRange struct{ first, last int }

// Since compares the working tree around dir, untracked files included, with the point where it forked from the revision.
// A change of indentation or line endings alone is none.
func Since(ctx context.Context, dir, revision string) (Lines, error) {
	top, err := git(ctx, dir, "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, fmt.Errorf("-new-from-rev %s: %w", revision, err)
	}
	base, err := git(ctx, top, "rev-parse", "--verify", "--quiet", "--end-of-options", revision+"^{commit}")
	if err != nil {
		return nil, fmt.Errorf("-new-from-rev: git knows no revision %q; in a shallow clone, fetch it first", revision)
	}
	if fork, err := git(ctx, top, "merge-base", base, "HEAD"); err == nil {
		base = fork
	}
	patch, err := git(ctx, top, "diff", "--unified=0", "--inter-hunk-context=0", "--ignore-all-space", "--find-renames", "--text",
		"--no-color", "--no-ext-diff", "--no-textconv", "--no-prefix", base, "--", "*.go", "*.json")
	if err != nil {
		return nil, fmt.Errorf("-new-from-rev %s: %w", revision, err)
	}
	untracked, err := git(ctx, top, "ls-files", "--others", "--exclude-standard", "-z")
	if err != nil {
		return nil, fmt.Errorf("-new-from-rev %s: %w", revision, err)
	}
	lines := parse(top, patch)
	for name := range strings.SplitSeq(untracked, "\x00") {
		lines[filepath.Join(top, name)] = []lineRange{{1, math.MaxInt}}
	}
	return lines, nil
}

var hunkHeader = regexp.MustCompile(`^@@ -\S+ \+(\d+)(?:,(\d+))? @@`)

func parse(top, patch string) Lines {
	lines, file := Lines{}, ""
	for line := range strings.SplitSeq(patch, "\n") {
		switch hunk := hunkHeader.FindStringSubmatch(line); {
		case strings.HasPrefix(line, "diff "):
			file = ""
		case file == "" && strings.HasPrefix(line, "+++ "):
			name := strings.TrimSuffix(line[len("+++ "):], "\t")
			if unquoted, err := strconv.Unquote(name); err == nil {
				name = unquoted
			}
			file = filepath.Join(top, name)
		case hunk != nil:
			first, _ := strconv.Atoi(hunk[1])
			count, err := strconv.Atoi(hunk[2])
			if err != nil {
				count = 1
			}
			lines[file] = append(lines[file], lineRange{first, first + count - 1})
		}
	}
	return lines
}

// Touch reports whether a change lies on the finding or on its error's path: a new error can leave by an old return.
func (l Lines) Touch(finding report.Finding) bool {
	start := finding.At.Start
	return l.overlap(start.File, start.Line, max(start.Line, finding.At.End.Line)) ||
		slices.ContainsFunc(finding.Trace, func(step report.Step) bool { return l.overlap(step.At.File, step.At.Line, step.At.Line) })
}

func (l Lines) overlap(file string, first, last int) bool {
	return slices.ContainsFunc(l[file], func(changed lineRange) bool { return changed.first <= last && first <= changed.last })
}

func git(ctx context.Context, dir string, args ...string) (string, error) {
	return gitWith(ctx, dir, nil, args...)
}

func gitWith(ctx context.Context, dir string, env []string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), env...)
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		first, _, _ := strings.Cut(string(exit.Stderr), "\n")
		err = errors.New(strings.TrimPrefix(first, "fatal: "))
	}
	return strings.TrimSuffix(string(out), "\n"), err
}
