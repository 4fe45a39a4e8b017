// Package app is the grpcstatuslint command: its flags, its subcommands and its exit status.
package app

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app/vet"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/explain"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// The exit statuses, the same in every format.
const (
	exitClean    = 0
	exitFindings = 1
	exitTrouble  = 2
)

// command is one call of the program.
type command struct {
	options
	definitions    []rule.Definition
	stdout, stderr io.Writer
	// problems are printed last, where they are seen, and make the status exitTrouble.
	problems []string
}

// Main runs the command with the arguments that follow the program's name, and returns its exit status.
func Main(definitions []rule.Definition, args []string, stdout, stderr io.Writer) int {
	c := &command{definitions: definitions, stdout: stdout, stderr: stderr}
	status, err := c.run(args)
	c.fail(err)
	for _, problem := range c.problems {
		c.say("%s", problem)
	}
	if len(c.problems) > 0 {
		return exitTrouble
	}
	return status
}

func (c *command) run(args []string) (status int, err error) {
	defer rule.Recover("the run", &err)
	if vet.Calls(args) {
		return vet.Main(c.definitions, args, c.stdout, c.stderr)
	}
	if c.options, err = parse(c.definitions, args); errors.Is(err, flag.ErrHelp) {
		return exitClean, writeUsage(c.stdout, c.definitions)
	} else if err != nil {
		return exitTrouble, err
	}
	return c.interruptibly((*command).dispatch)
}

func (c *command) dispatch(ctx context.Context) (status int, err error) {
	switch {
	case c.version:
		_, err = fmt.Fprintf(c.stdout, "grpcstatuslint %s, built with %s\n", version(), runtime.Version())
		return exitClean, err
	case c.subcommand == "explain":
		return exitClean, explain.Write(c.stdout, rule.WithHygiene(c.definitions), strings.Join(c.args, " "))
	case c.subcommand == "init":
		return exitClean, c.initialise(ctx)
	case c.subcommand == "codes":
		return c.codes(ctx)
	case c.subcommand == "why":
		return exitClean, c.why(ctx)
	case c.subcommand == "lsp":
		return c.serve(ctx)
	}
	return c.lint(ctx)
}

// analyse returns an error only when it is interrupted.
func (c *command) analyse(ctx context.Context) (*lint.Analysis, error) {
	progress := newProgress(c.stderr)
	defer progress.stop()
	defer context.AfterFunc(ctx, progress.stop)()
	options := c.lintOptions()
	options.Progress = progress.set
	analysis := lint.Analyse(ctx, options)
	for _, err := range analysis.CheckTranslators(ctx) {
		analysis.Problems = append(analysis.Problems, err.Error())
	}
	if ctx.Err() != nil {
		return nil, errInterrupted
	}
	return analysis, nil
}

func (c *command) lintOptions() lint.Options {
	return lint.Options{
		Definitions: c.definitions, Overlay: c.overlay, Dir: c.dir, Args: c.args, Tags: target.Tags(c.tags),
		Tests: c.tests, Link: c.link, NoCache: c.noCache,
	}
}

// takeUp prints an analysis's notes and keeps its problems.
func (c *command) takeUp(analysis *lint.Analysis) {
	for _, note := range analysis.Notes {
		c.say("%s", c.oneLine(note))
	}
	for _, problem := range analysis.Problems {
		c.fail(errors.New(problem))
	}
}

func (c *command) fail(err error) {
	if err != nil {
		c.problems = append(c.problems, c.oneLine(err.Error()))
	}
}

// oneLine also makes the file names in a message relative to the working directory.
func (c *command) oneLine(message string) string {
	if c.dir != "" && c.dir != filepath.Dir(c.dir) {
		message = strings.ReplaceAll(" "+message, " "+c.dir+string(filepath.Separator), " ")
	}
	var lines []string
	for line := range strings.Lines(message) {
		lines = append(lines, strings.TrimSpace(line))
	}
	return strings.Join(lines, " ")
}

// say writes one line to standard error.
func (c *command) say(format string, args ...any) {
	_, _ = fmt.Fprintln(c.stderr, "grpcstatuslint:", report.Printable(fmt.Sprintf(format, args...)))
}

func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "(devel)"
	}
	return cmp.Or(info.Main.Version, "(devel)")
}
