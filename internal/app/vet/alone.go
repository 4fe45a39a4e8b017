package vet

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/lockedfile"
	"golang.org/x/tools/go/analysis/unitchecker"
)

// checkAlone checks the package with unitchecker, on the facts of its imports.
func (u *unit) checkAlone() (status int, err error) {
	config := u.Config
	if config.PackageVetx, err = u.facts(config.PackageVetx); err != nil {
		return 0, err
	}
	config.VetxOutput = ""
	err = u.rerun(config, filepath.Join(u.dir, "alone"), u.stdout, u.stderr)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode(), nil // it has said why
	}
	return 0, err
}

// facts does the work on these imports that their own calls left undone, and returns the files with their types and facts.
// Their configs are still in the work folder, beside the empty files that they left.
func (u *unit) facts(empty map[string]string) (map[string]string, error) {
	made := map[string]string{}
	for path, name := range empty {
		dir := filepath.Dir(name)
		made[path] = filepath.Join(dir, "facts.out")
		if err := u.makeFacts(dir, made[path]); err != nil {
			return nil, err
		}
	}
	return made, nil
}

func (u *unit) makeFacts(dir, output string) error {
	if filepath.Dir(dir) != u.work() {
		return fmt.Errorf("go vet's cache has no facts for the imports of %s; add -link=false, or unset %s", u.ImportPath, cacheSwitch)
	}
	// A call holds the locks of a chain of imports, and imports have no cycle.
	unlock, err := lockedfile.MutexAt(output + ".lock").Lock()
	if err != nil {
		return err
	}
	defer unlock()
	if _, err := os.Stat(output); err == nil {
		return nil
	}
	var config unitchecker.Config
	if err := readConfig(filepath.Join(dir, configName), &config); err != nil {
		return err
	}
	if config.PackageVetx, err = u.facts(config.PackageVetx); err != nil {
		return err
	}
	config.VetxOnly, config.VetxOutput, config.Stdout, config.FixArchive = true, output, "", ""
	if err := u.rerun(config, filepath.Join(dir, "facts"), nil, u.stderr); err != nil {
		return fmt.Errorf("analysing %s: %w", config.ImportPath, err)
	}
	return nil
}

// rerun calls the tool with -link=false, on a config that it writes into dir.
func (u *unit) rerun(config unitchecker.Config, dir string, stdout, stderr io.Writer) error {
	tool, err := os.Executable()
	if err != nil {
		return err
	}
	text, err := json.Marshal(config)
	if err != nil {
		return err
	}
	name := filepath.Join(dir, configName)
	if err := errors.Join(os.MkdirAll(dir, 0o700), os.WriteFile(name, text, 0o600)); err != nil {
		return err
	}
	cmd := exec.Command(tool, slices.Concat(u.flags, []string{"-link=false", name})...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = config.Dir, stdout, stderr
	return cmd.Run()
}
