package textfile

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// writeUnseen makes a temporary file that gets its name only once it is whole, so a run that is killed while it waits
// for the disk leaves nothing behind. Not every file system can do that.
func writeUnseen(dir string, fill func(*os.File) error) (string, error) {
	file, err := os.OpenFile(dir, os.O_WRONLY|unix.O_TMPFILE, 0o600)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // fill has synced it
	if err := fill(file); err != nil {
		return "", err
	}
	name := filepath.Join(dir, fmt.Sprint(temporaryPrefix, rand.Uint32()))
	return name, unix.Linkat(unix.AT_FDCWD, fmt.Sprint("/proc/self/fd/", file.Fd()), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}
