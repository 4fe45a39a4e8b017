// Package textfile reads the small files that people edit, and replaces files without ever leaving half of one.
package textfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Read returns a file's text as UTF-8 without a byte order mark. It refuses a file of more than limit bytes unread.
func Read(name string, limit int64) ([]byte, error) {
	data, err := ReadRaw(name, limit)
	if err != nil {
		return nil, err
	}
	// Windows PowerShell redirects output as UTF-16.
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
		return nil, named(name, err)
	}
	return data, nil
}

// ReadRaw is Read without any change to the bytes.
func ReadRaw(name string, limit int64) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, named(name, err)
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, named(name, err)
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s: larger than the limit of %d MiB", name, limit>>20)
	}
	return data, nil
}

// named words an error as "name: cause", without the system call.
func named(name string, err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// Above returns the nearest file of that name in dir or a folder above it, or "".
func Above(dir, name string) string {
	for {
		path := filepath.Join(dir, name)
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return path
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return ""
		}
		dir = parent
	}
}

// Top returns the folder of the workspace around dir, or else of its module, or else dir.
func Top(dir string) string {
	for _, marker := range []string{"go.mod", "go.work"} {
		if found := Above(dir, marker); found != "" {
			dir = filepath.Dir(found)
		}
	}
	return dir
}

// Within reports whether path is top, or lies below it.
func Within(top, path string) bool {
	relative, err := filepath.Rel(top, path)
	return err == nil && filepath.IsLocal(relative)
}
