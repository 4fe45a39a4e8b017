package golist

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/memo"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

// observation is the state of an input at one moment.
type observation struct {
	digest string
	// modified is the latest time of what was read. It decides whether a digest may be newer than a listing.
	modified int64
}

// observer makes one observation after another, with one buffer.
type observer struct {
	tree
	headers  *Headers
	buffer   *bytes.Buffer
	hash     store.Hash
	modified int64
}

func (t tree) observeAll(inputs []input, headers *Headers) []observation {
	var (
		workers sync.WaitGroup
		taken   atomic.Int64
	)
	seen := make([]observation, len(inputs))
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			o := observer{tree: t, headers: headers, buffer: new(bytes.Buffer)}
			for i := int(taken.Add(1)) - 1; i < len(inputs); i = int(taken.Add(1)) - 1 {
				seen[i] = o.observe(inputs[i])
			}
		})
	}
	workers.Wait()
	return seen
}

func (o *observer) observe(in input) observation {
	o.hash, o.modified = store.NewHash(), 0
	switch in.Kind {
	case wholeFile:
		o.hash.Bytes(o.read(in.Path))
	case folder:
		o.folder(in.Path)
	case embedded:
		o.embedded(in.Path, in.Pattern)
	case presence:
		_, err := os.Stat(in.Path)
		o.failure(err)
	}
	return o.seen()
}

func (o *observer) seen() observation {
	digest := o.hash.Sum()
	return observation{string(digest[:]), o.modified}
}

// hasHeader reports whether the go command reads build constraints from a file in another language than Go.
func hasHeader(name string) bool {
	return slices.Contains([]string{
		".c", ".cc", ".cpp", ".cxx", ".m", ".h", ".hh", ".hpp", ".hxx", ".f", ".F", ".for", ".f90", ".s", ".S", ".sx", ".swig", ".swigcxx",
	}, filepath.Ext(name))
}

func (o *observer) folder(dir string) {
	entries, err := o.entries(dir)
	o.failure(err)
	for _, each := range entries {
		switch name := filepath.Join(dir, each.name); {
		case each.mode.IsDir(), each.name == "go.mod", filepath.Ext(name) == ".syso":
			o.hash.Text(each.name, each.mode.String())
		case filepath.Ext(name) == ".go", hasHeader(name):
			file := o.source(name)
			o.hash.Text(each.name, file.digest)
			o.modified = max(o.modified, file.modified)
		}
	}
	o.stat(dir)
}

func (o *observer) source(name string) observation {
	known := o.headers
	if _, unsaved := o.unsaved[name]; unsaved {
		known = nil
	}
	return memo.OfFile(known, name, func() observation {
		file := observer{tree: o.tree, buffer: o.buffer, hash: store.NewHash()}
		if src := file.read(name); filepath.Ext(name) == ".go" {
			hashHeader(file.hash, src)
		} else {
			file.hash.Bytes(src)
		}
		return file.seen()
	})
}

// embedded covers what lies below the matches of a pattern, and what can make the go command refuse the way to them.
func (o *observer) embedded(dir, pattern string) {
	files := os.DirFS(dir)
	matches, _ := fs.Glob(files, strings.TrimPrefix(pattern, "all:")) // the listing has the error of a bad pattern
	for _, match := range matches {
		for step := match; step != "."; step = path.Dir(step) {
			for _, name := range []string{step, step + "/go.mod"} {
				if info, err := fs.Lstat(files, name); err == nil {
					o.hash.Text(name, info.Mode().Type().String())
				}
			}
			o.stat(filepath.Join(dir, path.Dir(step)))
		}
		_ = fs.WalkDir(files, match, func(name string, entry fs.DirEntry, err error) error {
			if o.failure(err); err == nil {
				o.hash.Text(name, entry.Type().String())
				if entry.IsDir() {
					o.stat(filepath.Join(dir, name))
				}
			}
			return nil
		})
	}
	// A match that was removed leaves its time on a folder above it.
	for step := path.Dir(strings.TrimPrefix(pattern, "all:")); fs.ValidPath(step) && step != "."; step = path.Dir(step) {
		above, _ := fs.Glob(files, step)
		for _, name := range above {
			o.stat(filepath.Join(dir, name))
		}
	}
}

// read returns a file's text, which lasts until the next read.
func (o *observer) read(name string) []byte {
	if text, ok := o.unsaved[name]; ok {
		return text
	}
	o.buffer.Reset()
	o.failure(o.fill(name))
	return o.buffer.Bytes()
}

func (o *observer) fill(name string) error {
	file, err := os.OpenFile(filepath.Clean(name), os.O_RDONLY|syscall.O_NONBLOCK, 0) // or a named pipe would block
	if err != nil {
		o.stat(filepath.Dir(name))
		return err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("%s is no regular file", name)
	}
	_, err = o.buffer.ReadFrom(file)
	o.touch(file.Stat())
	return err
}

func (o *observer) failure(err error) {
	if err != nil {
		o.hash.Text("error", err.Error())
	}
}

func (o *observer) stat(name string) { o.touch(os.Stat(name)) }

func (o *observer) touch(info fs.FileInfo, err error) {
	if err == nil {
		o.modified = max(o.modified, info.ModTime().UnixNano())
	}
}
