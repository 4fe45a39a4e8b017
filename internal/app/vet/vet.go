// Package vet is the command as go vet -vettool runs it.
//
// The go command calls the tool once for each package that is named, and once for each of their dependencies. The first
// call about a named package analyses the whole module and leaves the answer for the others, and the calls about
// dependencies do nothing. Only a package that the answer does not cover is checked alone, by unitchecker.
package vet

import (
	"crypto/rand"
	"crypto/sha256"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"

	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/stamp"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// cacheSwitch is the variable that lets go vet reuse its results.
const cacheSwitch = "GRPCSTATUSLINT_VET_CACHE"

// Calls reports whether the arguments are those of go vet.
func Calls(args []string) bool {
	if len(args) == 0 {
		return false
	}
	return slices.Equal(args, []string{"-V=full"}) || slices.Equal(args, []string{"-flags"}) ||
		filepath.Ext(args[len(args)-1]) == ".cfg" && (len(args) == 1 || filepath.Base(args[len(args)-1]) == "vet.cfg")
}

// Main answers one call of go vet, and returns the exit status unless unitchecker ends the process.
func Main(definitions []rule.Definition, args []string, stdout, stderr io.Writer) (status int, err error) {
	if args[0] == "-V=full" {
		return 0, identify(stdout)
	}
	if u := unitOf(definitions, args, stdout, stderr); u != nil {
		return u.check()
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400) // the process checks one package and ends
	}
	var overlay settings.Settings
	ownFlags(flag.CommandLine, &overlay)
	unitchecker.Main(rule.LateSuite(definitions, func() settings.Settings {
		overlay.ReadAnalyzerFlags(flag.CommandLine, rule.Names(definitions))
		return overlay
	})...)
	return 0, nil
}

// ownFlags defines those that unitchecker does not.
func ownFlags(flags *flag.FlagSet, overlay *settings.Settings) (link *bool) {
	overlay.Flags(flags)
	return flags.Bool("link", true, "join the whole module; -link=false checks one package at a time")
}

// identify prints the line that go vet's cache is keyed on. That cache forgets whether a package was named or only
// imported, and so loses findings; a line that never repeats turns it off.
func identify(stdout io.Writer) error {
	dir, err := os.Getwd()
	if err != nil {
		return err
	}
	if err := target.CheckGoVersion(textfile.Above(dir, "go.mod")); err != nil {
		return err
	}
	id := rand.Text()
	if cached, _ := strconv.ParseBool(os.Getenv(cacheSwitch)); cached {
		if id, err = fingerprint(dir); err != nil {
			return err
		}
	}
	_, err = fmt.Fprintf(stdout, "grpcstatuslint version devel buildID=%s\n", id)
	return err
}

// fingerprint covers what go vet's own key misses: the binary, the checkout's place, the settings, and the packages that
// a package does not import.
func fingerprint(dir string) (string, error) {
	binary, err := os.Executable()
	// The -config flag is not passed with this question, so any YAML file may be the one that it names.
	counts := func(name string) bool {
		return slices.Contains([]string{".yaml", ".yml", ".go", ".mod", ".work"}, filepath.Ext(name))
	}
	return fmt.Sprintf("%.12x%s", sha256.Sum256([]byte(dir)), stamp.Of(dir, counts, binary)), err
}
