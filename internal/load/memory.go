package load

import (
	"go/types"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/golist"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/memo"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
)

// Memory saves a process that makes run after run from reading the same files and cache entries each time.
// Copies share what they hold. The zero value holds nothing.
type Memory struct {
	headers  *golist.Headers
	contents *memo.Files[store.Digest]
	entries  *memo.Table[store.Digest, []byte]
	// imports holds the decoded imports of a package, in order, by the digest of their APIs.
	imports *memo.Table[store.Digest, []*types.Package]
	// code holds decoded packages, by their content.
	code *memo.Table[store.Digest, *ir.Package]
}

// NewMemory returns an empty memory.
func NewMemory() Memory {
	return Memory{
		headers: new(golist.Headers), contents: new(memo.Files[store.Digest]), entries: new(memo.Table[store.Digest, []byte]),
		imports: new(memo.Table[store.Digest, []*types.Package]), code: new(memo.Table[store.Digest, *ir.Package]),
	}
}

// OfCode returns only the part that holds decoded code, which no file's time can make stale.
func (m Memory) OfCode() Memory { return Memory{code: m.code} }

// Age drops what no run has used since it was last called.
func (m Memory) Age() {
	m.headers.Age()
	m.contents.Age()
	m.entries.Age()
	m.imports.Age()
	m.code.AgeIfUsed() // a run whose findings are stored needs no code, but the next may
}

// fileKey covers a file's content. Whoever needs a file that cannot be read will say so, with or without a cache.
func (s *session) fileKey(name string, known *memo.Files[store.Digest]) store.Digest {
	if _, unsaved := s.config.Unsaved[name]; unsaved {
		known = nil
	}
	return memo.OfFile(known, name, func() store.Digest {
		data, err := s.config.Unsaved.ReadFile(name)
		if err != nil {
			return store.Digest{}
		}
		return store.NewHash().Bytes(data).Sum()
	})
}

// recallImports is decodeImports, but for imports that an earlier run decoded.
func (s *session) recallImports(needed []*node) map[*node]*types.Package {
	hash := store.NewHash()
	for _, imported := range needed {
		hash.Digest(imported.api)
	}
	inOrder, known := s.config.Memory.imports.Get(hash.Sum())
	if known {
		packages := map[*node]*types.Package{}
		for i, imported := range needed {
			packages[imported] = inOrder[i]
		}
		return packages
	}
	packages := s.decodeImports(needed)
	if packages != nil {
		for _, imported := range needed {
			inOrder = append(inOrder, packages[imported])
		}
		s.config.Memory.imports.Put(hash.Sum(), inOrder)
	}
	return packages
}
