package textfile

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func namesIn(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestReplaceKeepsTheOwner(t *testing.T) {
	name := filepath.Join(t.TempDir(), "a.go")
	check(t, os.WriteFile(name, nil, 0o600))
	if os.Chown(name, 1234, 5678) != nil {
		t.Skip("only root can give a file away")
	}
	check(t, Replace(name, []byte("new")))
	var stat syscall.Stat_t
	check(t, syscall.Stat(name, &stat))
	if stat.Uid != 1234 || stat.Gid != 5678 || stat.Mode&0o777 != 0o600 || stat.Size != 3 {
		t.Errorf("got %+v", stat)
	}
}

func TestNothingIsSeenWhileAFileIsWritten(t *testing.T) {
	dir, filled := t.TempDir(), false
	name, err := writeUnseen(dir, func(file *os.File) error {
		filled = true
		_, err := file.WriteString("whole")
		if names := namesIn(t, dir); names != nil {
			t.Errorf("a kill would leave %v", names)
		}
		return err
	})
	if !filled {
		t.Skip("this file system has no unnamed files: ", err)
	}
	text, readErr := os.ReadFile(name)
	check(t, err, readErr)
	if string(text) != "whole" || !temporaryName.MatchString(filepath.Base(name)) {
		t.Errorf("%s holds %q", name, text)
	}
}

func TestReplaceRemovesWhatAKilledRunLeft(t *testing.T) {
	dir, old := t.TempDir(), time.Now().Add(-time.Hour)
	empty := func(*os.File) error { return nil }
	abandoned, err := writeTemporary(dir, empty)
	inUse, otherErr := writeTemporary(dir, empty)
	users := filepath.Join(dir, ".grpcstatuslint-baseline.json")
	check(t, err, otherErr, os.WriteFile(users, nil, 0o666), os.Chtimes(abandoned, old, old), os.Chtimes(users, old, old))
	check(t, Replace(filepath.Join(dir, "a.go"), nil))
	if got, want := namesIn(t, dir), []string{filepath.Base(inUse), filepath.Base(users), "a.go"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
