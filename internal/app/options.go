package app

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// options are the parsed command line. Its file names are absolute.
type options struct {
	subcommand string
	args       []string
	overlay    settings.Settings

	dir, format, tags, failOn                    string
	baseline, writeBaseline, newFromRev, against string
	since, andSince, writeContract, openAPI      string
	tests, link, noCache, fix, diff, version     bool
}

func (o *options) flags(definitions []rule.Definition) *flag.FlagSet {
	flags := flag.NewFlagSet("grpcstatuslint", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	o.overlay.Flags(flags)
	flags.StringVar(&o.dir, "C", "", "change to this `dir` first")
	flags.StringVar(&o.format, "format", "text", "`name` of the format: text, json, sarif or github; for codes: text, markdown or json; for why: text or json")
	flags.StringVar(&o.tags, "tags", "", "a `list` of build tags")
	flags.StringVar(&o.failOn, "fail-on", string(report.Warning), "the least `severity` that exits 1: warning or error")
	flags.StringVar(&o.baseline, "baseline", "", "leave out the findings that this `file` lists")
	flags.StringVar(&o.writeBaseline, "write-baseline", "", "list today's findings in this `file`, and exit 0")
	flags.StringVar(&o.since, "since", "", "report only what this git `revision` did not have")
	flags.StringVar(&o.andSince, "and-since", "", "also report, outside the arguments, what this git `revision` did not have")
	flags.StringVar(&o.newFromRev, "new-from-rev", "", "report only on lines changed since this git `revision`")
	flags.StringVar(&o.against, "against", "", "for codes: exit 1 if a method's errors differ from this contract `file`")
	flags.StringVar(&o.writeContract, "write", "", "for codes: write the contract `file`")
	flags.StringVar(&o.openAPI, "openapi", "", "for codes: print this Swagger or OpenAPI `file` with error responses added")
	flags.BoolVar(&o.tests, "test", true, "check test files too")
	flags.BoolVar(&o.link, "link", true, "join the whole module; -link=false checks one package at a time")
	flags.BoolVar(&o.noCache, "no-cache", false, "neither read nor write the cache")
	flags.BoolVar(&o.fix, "fix", false, "apply the fixes that are certain")
	flags.BoolVar(&o.diff, "diff", false, "print the fixes as a patch, and change nothing")
	flags.BoolVar(&o.version, "version", false, "print the version")
	for _, definition := range definitions {
		flags.Bool(definition.Name, false, definition.Summary)
	}
	return flags
}

// flagsOf returns the flags that a subcommand takes, and false for a word that is no subcommand.
func flagsOf(subcommand string) ([]string, bool) {
	switch subcommand {
	case "codes":
		return []string{"C", "format", "against", "write", "openapi", "tags", "config", "no-cache", "test"}, true
	case "why":
		return []string{"C", "format", "tags", "config", "enable", "disable", "baseline", "no-cache", "test"}, true
	case "init":
		return []string{"C", "tags", "no-cache"}, true
	case "lsp":
		return []string{"tags", "config", "enable", "disable", "baseline", "no-cache", "test"}, true
	case "explain":
		return []string{"C"}, true
	}
	return nil, false
}

func parse(definitions []rule.Definition, args []string) (options, error) {
	var o options
	flags := o.flags(definitions)
	// Flags may follow the packages, up to a "--".
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return o, explainFlagError(flags, err)
		}
		rest := flags.Args()
		if len(rest) == 0 || len(rest) < len(args) && args[len(args)-len(rest)-1] == "--" {
			o.args = append(o.args, rest...)
			break
		}
		o.args, args = append(o.args, rest[0]), rest[1:]
	}
	if len(o.args) > 0 {
		if _, ok := flagsOf(o.args[0]); ok {
			o.subcommand, o.args = o.args[0], o.args[1:]
		} else if o.args[0] == "help" {
			return o, flag.ErrHelp
		}
	}
	o.overlay.ReadAnalyzerFlags(flags, rule.Names(definitions))
	return o, cmp.Or(o.checkFlags(flags), o.checkValues(), o.checkCodes(), o.overlay.Validate(rule.Names(definitions)), o.resolvePaths(), o.checkFirstWord(), textfile.MayOverwrite(o.writeBaseline, "baseline", "entries"))
}

func explainFlagError(flags *flag.FlagSet, err error) error {
	name, ok := strings.CutPrefix(err.Error(), "flag provided but not defined: ")
	if !ok {
		return err
	}
	var known []string
	flags.VisitAll(func(f *flag.Flag) { known = append(known, "-"+f.Name) })
	if name == "-json" {
		known = []string{"-format=json"}
	}
	return settings.Unknown("flag", name, known)
}

func (o *options) checkFlags(flags *flag.FlagSet) (err error) {
	allowed, limited := flagsOf(o.subcommand)
	flags.Visit(func(set *flag.Flag) {
		switch {
		case limited && !slices.Contains(allowed, set.Name):
			err = fmt.Errorf("%s does not take -%s", o.subcommand, set.Name)
		case !limited && slices.Contains([]string{"against", "write", "openapi"}, set.Name):
			err = fmt.Errorf("-%s belongs to the codes command: grpcstatuslint codes -%[1]s FILE", set.Name)
		case set.Value.String() == "" && slices.Contains([]string{"baseline", "write-baseline", "since", "and-since", "new-from-rev", "against", "write", "openapi"}, set.Name):
			err = fmt.Errorf("-%s needs a value", set.Name)
		}
	})
	return err
}

func (o *options) checkValues() error {
	formats := []string{"text", "json", "sarif", "github"}
	switch o.subcommand {
	case "codes":
		formats = []string{"text", "markdown", "json"}
	case "why":
		formats = []string{"text", "json"}
	}
	switch {
	case o.subcommand == "init" && len(o.args) > 0:
		return errors.New("init takes no arguments; name another folder with -C")
	case o.diff && o.format != "text":
		return fmt.Errorf("-diff prints a patch, which has no place in -format=%s", o.format)
	case o.writeBaseline != "" && (o.diff || o.newFromRev != ""):
		return errors.New("-write-baseline lists every finding, so it cannot go with -diff or -new-from-rev")
	case o.writeBaseline != "" && o.since != "":
		return errors.New("-write-baseline lists every finding, so it cannot go with -since")
	case isInput(o.writeBaseline):
		return fmt.Errorf("-write-baseline %s names something to check; name a file for the baseline first", o.writeBaseline)
	}
	return cmp.Or(settings.OneOf("-format", o.format, formats...), settings.OneOf("-fail-on", o.failOn, string(report.Warning), string(report.Error)))
}

// isInput reports whether a name is a pattern or a project's own file, which a flag that lacks its value would swallow.
func isInput(name string) bool {
	return strings.HasSuffix(name, "...") || slices.Contains([]string{".go", ".mod", ".sum", ".work"}, filepath.Ext(name)) ||
		filepath.Base(name) == settings.FileName
}

func (o *options) resolvePaths() error {
	dir, err := filepath.Abs(o.dir)
	if err != nil {
		return err
	}
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fmt.Errorf("-C %s: no such folder", o.dir)
	}
	o.dir = target.Real(dir)
	for _, path := range []*string{&o.overlay.Config, &o.baseline, &o.writeBaseline, &o.against, &o.writeContract, &o.openAPI} {
		if *path != "" && !filepath.IsAbs(*path) {
			*path = filepath.Join(o.dir, *path)
		}
	}
	if config := o.overlay.Config; config != "" {
		o.overlay.Config = filepath.Join(target.Real(filepath.Dir(config)), filepath.Base(config))
	}
	return nil
}

// checkFirstWord catches a misspelt subcommand, which would otherwise be looked up as an import path.
func (o *options) checkFirstWord() error {
	if o.subcommand != "" || len(o.args) == 0 {
		return nil
	}
	word, known := o.args[0], []string{"codes", "explain", "init", "lsp", "why", "help"}
	meant := suggest.Nearest(word, known)
	if _, err := os.Stat(filepath.Join(o.dir, word)); err != nil && !strings.ContainsAny(word, "./") && meant != "" && suggest.Distance(word, meant) <= 2 {
		return settings.Unknown("command", word, known)
	}
	return nil
}

const usage = `grpcstatuslint reports wrong gRPC status codes, and says what the client will see.

Usage:
  grpcstatuslint [flags] [packages or files]       default ./...
  grpcstatuslint codes [flags] [packages]          the codes that each RPC can send
  grpcstatuslint why [flags] FILE:LINE | METHOD    what becomes of each error there
  grpcstatuslint explain [RULE | ANALYZER | CODE]  the reference
  grpcstatuslint init                              write a settings file
  grpcstatuslint lsp [flags]                       a language server, on standard input and output
  go vet -vettool=$(command -v grpcstatuslint) ./...

Exit status: 0 clean, 1 findings, 2 something could not be analysed or the call was wrong.

Flags:
`

func writeUsage(w io.Writer, definitions []rule.Definition) error {
	var text strings.Builder
	text.WriteString(usage)
	new(options).flags(nil).VisitAll(func(f *flag.Flag) {
		value, help := flag.UnquoteUsage(f)
		if f.DefValue == "true" {
			value, help = "", help+" (default true)"
		}
		fmt.Fprintf(&text, "  %-24s%s\n", "-"+f.Name+" "+value, help)
	})
	text.WriteString("\nAnalyzers (-NAME runs one alone, -NAME=false leaves it out):\n")
	for _, definition := range definitions {
		if definition.OptIn {
			definition.Summary += " (opt-in)"
		}
		fmt.Fprintf(&text, "  %-24s%s\n", definition.Name, definition.Summary)
	}
	_, err := io.WriteString(w, text.String())
	return err
}
