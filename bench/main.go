// Command bench measures grpcstatuslint on a module and prints, as a Markdown table, how it compares with its references.
//
//	go -C bench run . [flags] /path/to/module [packages]
//
// It works on a copy of the module, and builds the command from this checkout. docs/performance.md has the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
}

// options are the command line.
type options struct {
	module      string
	patterns    []string
	groups      []string
	runs        int
	slowRuns    int
	staticcheck string
	edit        string
}

func parseOptions(args []string, stderr io.Writer) (options, error) {
	var o options
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		_, _ = fmt.Fprintln(stderr, "usage: go -C bench run . [flags] /path/to/module [packages]")
		flags.PrintDefaults()
	}
	only := flags.String("only", "cold,warm,edit,lsp,link,vet,scale", "the `groups` to measure, of "+strings.Join(groupNames(), ", "))
	flags.IntVar(&o.runs, "runs", 5, "pairs of runs for each row")
	flags.IntVar(&o.slowRuns, "slow-runs", 3, "pairs of runs for go vet, for an empty build cache and for staticcheck with an empty cache")
	flags.StringVar(&o.staticcheck, "staticcheck", "staticcheck", "the `program` for the group staticcheck")
	flags.StringVar(&o.edit, "edit", "", "the `file` to edit, relative to the module (default: the one with the most handlers)")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	o.groups = strings.Split(*only, ",")
	for _, name := range o.groups {
		if !slices.Contains(groupNames(), name) {
			return o, fmt.Errorf("-only: %q is none of %s", name, strings.Join(groupNames(), ", "))
		}
	}
	o.module, o.patterns = flags.Arg(0), []string{"./..."}
	if flags.NArg() > 1 {
		o.patterns = flags.Args()[1:]
	}
	switch {
	case o.runs < 1 || o.slowRuns < 1:
		return o, errors.New("-runs and -slow-runs must be at least 1")
	case o.module == "" && *only != "scale":
		return o, errors.New("name the folder of a module; only -only=scale needs none")
	}
	return o, nil
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (err error) {
	o, err := parseOptions(args, stderr)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "grpcstatuslint-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	b := &bench{options: o, ctx: ctx, scratch: scratch, log: stderr}
	if err := b.build(); err != nil {
		return err
	}
	if o.module != "" {
		b.dir = filepath.Join(scratch, "module")
		if err := copyModule(o.module, b.dir); err != nil {
			return fmt.Errorf("copying the module (a relative path starts in bench): %w", err)
		}
	}
	if _, err := io.WriteString(stdout, tableHeader); err != nil {
		return err
	}
	for _, group := range groups() {
		if !slices.Contains(o.groups, group.name) {
			continue
		}
		rows, err := group.rows(b)
		if err != nil {
			return err
		}
		for _, row := range rows {
			measured, err := b.measure(row)
			if err != nil {
				return fmt.Errorf("%s: %w", row.name, err)
			}
			if _, err := fmt.Fprintln(stdout, measured); err != nil {
				return err
			}
		}
	}
	return nil
}
