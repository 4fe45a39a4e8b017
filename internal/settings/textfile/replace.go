package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"
)

// Replace writes a file atomically. An existing file keeps its mode, and its owner and group as far as this user may give
// them. A symbolic link stays one.
func Replace(name string, data []byte) error {
	var old fs.FileInfo
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		if old, err = os.Stat(resolved); err != nil {
			return named(name, err)
		}
		if !old.Mode().IsRegular() {
			return fmt.Errorf("%s: not a regular file", name)
		}
		name = resolved
	}
	dir := filepath.Dir(name)
	removeAbandoned(dir)
	fill := func(file *os.File) error {
		mode := fs.FileMode(0o644)
		if old != nil {
			mode = old.Mode().Perm()
			copyOwner(file, old)
		}
		_, err := file.Write(data)
		return errors.Join(err, file.Chmod(mode), file.Sync())
	}
	temp, err := writeUnseen(dir, fill)
	if err != nil {
		temp, err = writeTemporary(dir, fill)
	}
	if err != nil {
		return named(name, err)
	}
	if err := os.Rename(temp, name); err != nil {
		_ = os.Remove(temp)
		return named(name, err)
	}
	return nil
}

const temporaryPrefix = ".grpcstatuslint-"

var temporaryName = regexp.MustCompile(`^` + regexp.QuoteMeta(temporaryPrefix) + `[0-9]+$`)

func writeTemporary(dir string, fill func(*os.File) error) (string, error) {
	file, err := os.CreateTemp(dir, temporaryPrefix+"*")
	if err != nil {
		return "", err
	}
	if err := errors.Join(fill(file), file.Close()); err != nil {
		_ = os.Remove(file.Name())
		return "", err
	}
	return file.Name(), nil
}

// removeAbandoned removes the temporary files of runs that were killed. A recent one may belong to a run that goes on.
func removeAbandoned(dir string) {
	entries, _ := os.ReadDir(dir) // writing there will say what is wrong
	for _, entry := range entries {
		if !entry.Type().IsRegular() || !temporaryName.MatchString(entry.Name()) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Minute {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}
