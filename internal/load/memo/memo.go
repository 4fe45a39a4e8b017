// Package memo keeps values in memory from one run to the next, for a process that makes many.
// Its types are safe for concurrent use, and a nil one keeps nothing.
package memo

import (
	"io/fs"
	"os"
	"sync"
	"time"
)

// Table holds the values that were used in this generation or the last.
type Table[K comparable, V any] struct {
	mutex      sync.Mutex
	young, old map[K]V
}

// Get returns the value under key, if there is one.
func (t *Table[K, V]) Get(key K) (value V, ok bool) {
	if t == nil {
		return value, false
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if value, ok = t.young[key]; !ok {
		if value, ok = t.old[key]; ok {
			t.young[key] = value
		}
	}
	return value, ok
}

// Put replaces the value under key.
func (t *Table[K, V]) Put(key K, value V) {
	if t == nil {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.young == nil {
		t.young = map[K]V{}
	}
	t.young[key] = value
}

// Age starts a generation, and drops what the one that ends did not use.
func (t *Table[K, V]) Age() {
	if t == nil {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.young, t.old = map[K]V{}, t.young
}

// AgeIfUsed is Age, but lets a generation that has used nothing go on.
func (t *Table[K, V]) AgeIfUsed() {
	if t == nil {
		return
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.young) > 0 {
		t.young, t.old = map[K]V{}, t.young
	}
}

// SettleTime is the coarsest step of a file system's clock. A file that is younger may change and keep its time.
const SettleTime = 2 * time.Second

// Files holds what was made from the content of files, by name.
type Files[V any] = Table[string, Stamped[V]]

// Stamped is a value with the state of the file that it was made from.
type Stamped[V any] struct {
	value V
	file  fs.FileInfo
}

// OfFile returns what read makes of a file. It does not call read again while the file has the same identity, size,
// mode and time, which is how gopls and the go command's own index tell that a file is unchanged.
func OfFile[V any](files *Files[V], name string, read func() V) V {
	if files == nil {
		return read()
	}
	now, err := os.Stat(name)
	if err != nil || time.Since(now.ModTime()) < SettleTime {
		return read()
	}
	known, ok := files.Get(name)
	if then := known.file; !ok || !os.SameFile(then, now) || then.Size() != now.Size() || then.Mode() != now.Mode() || !then.ModTime().Equal(now.ModTime()) {
		known = Stamped[V]{read(), now}
		files.Put(name, known)
	}
	return known.value
}
