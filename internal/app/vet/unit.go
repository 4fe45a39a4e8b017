package vet

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/whole"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// configName is the file in which the go command describes a package, in a folder of its own in the run's work folder.
const configName = "vet.cfg"

// unit is one call of the tool, for one package.
type unit struct {
	unitchecker.Config
	definitions []rule.Definition
	// flags are the arguments before the name of the config, and dir is its folder.
	flags []string
	dir   string

	overlay         settings.Settings
	tags            string
	json, fix, diff bool
	stdout, stderr  io.Writer
}

// unitOf returns nil for a call that is unitchecker's: one with -link=false, from another build system, or that is wrong.
func unitOf(definitions []rule.Definition, args []string, stdout, stderr io.Writer) *unit {
	name := args[len(args)-1]
	u := &unit{definitions: definitions, flags: args[:len(args)-1], dir: filepath.Dir(name), stdout: stdout, stderr: stderr}
	if filepath.Base(name) != configName || !strings.HasPrefix(filepath.Base(u.work()), "go-build") {
		return nil
	}
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	link := ownFlags(flags, &u.overlay)
	flags.StringVar(&u.tags, "tags", "", "")
	flags.BoolVar(&u.json, "json", false, "")
	flags.BoolVar(&u.fix, "fix", false, "")
	flags.BoolVar(&u.diff, "diff", false, "")
	flags.Int("c", -1, "")
	for _, name := range []string{"v", "all", "source"} { // unitchecker takes these, and ignores them
		flags.Bool(name, false, "")
	}
	for _, definition := range definitions {
		flags.Bool(definition.Name, false, "")
	}
	if flags.Parse(u.flags) != nil || !*link || readConfig(name, &u.Config) != nil {
		return nil
	}
	if strings.HasPrefix(u.tags, "<") {
		u.tags = "" // for the tags of GOFLAGS, the go command passes "<TagsFlag>"
	}
	u.overlay.ReadAnalyzerFlags(flags, rule.Names(definitions))
	return u
}

func readConfig(name string, config *unitchecker.Config) error {
	text, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, config)
}

// work returns the folder that the go command makes for one run, and removes after it.
func (u *unit) work() string { return filepath.Dir(u.dir) }

func (u *unit) check() (status int, err error) {
	// The go command tells a package of its imports only if they leave this file. See facts.
	if err := os.WriteFile(u.VetxOutput, nil, 0o600); err != nil {
		return 0, err
	}
	files := u.sources()
	if isOwn := u.ModuleVersion == ""; u.VetxOnly || !isOwn || len(files) == 0 {
		return 0, nil
	}
	driver := whole.Driver{Definitions: u.definitions, Overlay: u.overlay, Tags: target.Tags(u.tags), Once: u.once}
	answer, err := driver.Package(files)
	if unchecked, ok := errors.AsType[*whole.UncheckedError](err); ok {
		u.sayOnce(fmt.Sprintf("checking one package at a time, as %v", unchecked))
		return u.checkAlone()
	} else if err != nil {
		return 0, err
	}
	if len(answer.Problems) > 0 {
		u.sayOnce("the link step goes without " + answer.Problems[0])
	}
	return u.report(files, answer.Findings)
}

// sources returns the user's files: for cgo, the go command names what it made of them.
func (u *unit) sources() []string {
	var files []string
	for _, name := range u.GoFiles {
		base := filepath.Base(name)
		if original, ok := strings.CutSuffix(base, ".cgo1.go"); ok {
			files = append(files, filepath.Join(u.Dir, original+".go"))
		} else if !strings.HasPrefix(base, "_cgo_") {
			files = append(files, name)
		}
	}
	return files
}
