package load

import (
	"crypto/sha256"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"sync"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

// toolKey covers the running program. It is read once, since a language server outlives an upgrade of its file.
var toolKey = sync.OnceValues(func() (store.Digest, error) {
	name, err := os.Executable()
	if err != nil {
		return store.Digest{}, err
	}
	tool, err := os.Open(filepath.Clean(name))
	if err != nil {
		return store.Digest{}, err
	}
	defer func() { _ = tool.Close() }()
	return programKey(tool)
})

// buildID matches the ID that the go command gives a program, as an ELF note or at the start of its code. The last of
// the four parts is a digest of the program. Other build systems leave the ID out, or set it to a constant.
var buildID = regexp.MustCompile(`Go(?:\x00\x00| build ID: ")[\w-]{20}(?:/[\w-]{20}){3}`)

// programKey reads all of a program only if it has no build ID.
func programKey(program io.Reader) (store.Digest, error) {
	const searched = 32 << 10 // as far as the go command looks
	start, err := io.ReadAll(io.LimitReader(program, searched))
	if err != nil {
		return store.Digest{}, err
	}
	if id := buildID.Find(start); id != nil {
		return sha256.Sum256(id), nil
	}
	all := sha256.New()
	all.Write(start)
	_, err = io.Copy(all, program)
	return store.Digest(all.Sum(nil)), err
}
