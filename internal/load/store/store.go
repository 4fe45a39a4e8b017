// Package store keeps bytes on disk under the digest of what they were made from.
// A store that cannot be read or written costs time and nothing else, so nothing here fails.
package store

import (
	"crypto/sha256"
	"encoding/binary"
	"hash"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/rogpeppe/go-internal/cache"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/memo"
)

// Variable names the environment variable that moves the store. The value "off" turns it off.
const Variable = "GRPCSTATUSLINT_CACHE"

// Store is safe for concurrent use, also by several processes. A nil Store holds nothing.
type Store struct {
	disk   *cache.Cache
	frozen atomic.Bool
	recent *memo.Table[Digest, []byte]
}

// Dir returns the folder of the user's store, which it makes, or "" if there can be none.
func Dir() string {
	dir := os.Getenv(Variable)
	if dir == "off" {
		return ""
	}
	if dir == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return ""
		}
		dir = filepath.Join(base, "grpcstatuslint")
	}
	dir, err := filepath.Abs(dir)
	if err != nil || os.MkdirAll(dir, 0o750) != nil {
		return ""
	}
	return dir
}

// Open returns the user's store, or nil if there can be none.
func Open() *Store {
	dir := Dir()
	if dir == "" {
		return nil
	}
	disk, err := cache.Open(dir)
	if err != nil {
		return nil
	}
	return &Store{disk: disk}
}

// Remember makes the store keep in recent what it reads and writes, and look there first. It must precede any other use.
func (s *Store) Remember(recent *memo.Table[Digest, []byte]) {
	if s != nil {
		s.recent = recent
	}
}

// Get returns what was put under key, if it is still there and its checksum holds.
func (s *Store) Get(key Digest) ([]byte, bool) {
	if s == nil {
		return nil, false
	}
	if data, ok := s.recent.Get(key); ok {
		return data, true
	}
	data, _, err := s.disk.GetBytes(cache.ActionID(key))
	if err == nil {
		s.recent.Put(key, data)
	}
	return data, err == nil
}

// Put replaces what is under key, if it can.
func (s *Store) Put(key Digest, data []byte) {
	if s.Accepts() {
		s.recent.Put(key, data)
		_ = s.disk.PutBytes(cache.ActionID(key), data)
	}
}

// Accepts reports whether Put does anything.
func (s *Store) Accepts() bool { return s != nil && !s.frozen.Load() }

// Freeze makes every later Put do nothing.
func (s *Store) Freeze() {
	if s != nil {
		s.frozen.Store(true)
	}
}

// Trim removes, at most once a day, the entries that have not been used for five days.
func (s *Store) Trim() {
	if s != nil {
		_ = s.disk.Trim()
	}
}

// Digest identifies content.
type Digest [sha256.Size]byte

// Hash builds a digest from parts, in such a way that no two lists of parts run together.
type Hash struct{ state hash.Hash }

// NewHash starts a digest with the given parts.
func NewHash(parts ...string) Hash { return Hash{sha256.New()}.Text(parts...) }

// Text adds strings.
func (h Hash) Text(parts ...string) Hash {
	for _, part := range parts {
		h.Bytes([]byte(part))
	}
	return h
}

// Bytes adds one part.
func (h Hash) Bytes(part []byte) Hash {
	h.state.Write(binary.AppendUvarint(nil, uint64(len(part))))
	h.state.Write(part)
	return h
}

// Digest adds another digest.
func (h Hash) Digest(part Digest) Hash { return h.Bytes(part[:]) }

// Sum returns the digest of the parts so far.
func (h Hash) Sum() Digest { return Digest(h.state.Sum(nil)) }
