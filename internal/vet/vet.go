// Package vet is the command as go vet -vettool runs it.
package vet

import (
	"crypto/rand"
	"crypto/sha256"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/grpcstatuslint/grpcstatuslint/internal/check"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/textfile"
)

// CacheSwitch is the variable that lets go vet reuse its results.
const CacheSwitch = "GRPCSTATUSLINT_VET_CACHE"

// Calls reports whether the arguments are those of go vet.
func Calls(args []string) bool {
	if len(args) == 0 {
		return false
	}
	return slices.Equal(args, []string{"-V=full"}) || slices.Equal(args, []string{"-flags"}) ||
		filepath.Ext(args[len(args)-1]) == ".cfg" && (len(args) == 1 || filepath.Base(args[len(args)-1]) == "vet.cfg")
}

// Main answers one call of go vet. It returns only from the question for the tool's identity.
func Main(definitions []check.Definition, args []string, stdout io.Writer) error {
	if args[0] == "-V=full" {
		return identify(stdout)
	}
	var overlay settings.Settings
	overlay.Flags(flag.CommandLine)
	unitchecker.Main(check.LateSuite(definitions, func() settings.Settings {
		overlay.ReadAnalyzerFlags(flag.CommandLine, check.Names(definitions))
		return overlay
	})...)
	return nil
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
	if cached, _ := strconv.ParseBool(os.Getenv(CacheSwitch)); cached {
		if id, err = fingerprint(dir); err != nil {
			return err
		}
	}
	_, err = fmt.Fprintf(stdout, "grpcstatuslint version devel buildID=%s\n", id)
	return err
}

// fingerprint covers what go vet's own key misses: the checkout's place, and the settings files in and above it.
func fingerprint(dir string) (string, error) {
	binary, err := os.Executable()
	if err != nil {
		return "", err
	}
	top := dir
	for _, marker := range []string{"go.mod", "go.work"} {
		if found := textfile.Above(top, marker); found != "" {
			top = filepath.Dir(found)
		}
	}
	above, err := settings.Nearest(top)
	if err != nil {
		return "", err
	}
	files := []string{binary, above}
	// The -config flag is not passed with this question, so any YAML file may be the one that it names.
	_ = filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules"):
			return fs.SkipDir
		case strings.HasSuffix(path, ".yaml") || strings.HasSuffix(path, ".yml"):
			files = append(files, path)
		}
		return nil
	})
	sum := sha256.New()
	_, _ = fmt.Fprintf(sum, "%q\n", dir)
	for _, file := range files {
		text, _ := os.ReadFile(file) // one that cannot be read fails the run itself
		_, _ = fmt.Fprintf(sum, "%q %x\n", file, sha256.Sum256(text))
	}
	return fmt.Sprintf("%x", sum.Sum(nil)), nil
}
