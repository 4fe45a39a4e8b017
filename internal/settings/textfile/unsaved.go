package textfile

import (
	"os"
	"path/filepath"
)

// Unsaved holds, by absolute name, the Go files whose text in an editor stands in for what is on disk.
// Such a file need not exist. Nothing may change the map or its texts while a run reads them.
type Unsaved map[string][]byte

// ReadFile is os.ReadFile as it would be once the files are saved.
func (u Unsaved) ReadFile(name string) ([]byte, error) {
	if text, ok := u[name]; ok {
		return text, nil
	}
	return os.ReadFile(filepath.Clean(name))
}
