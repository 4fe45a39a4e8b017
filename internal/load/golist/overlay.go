package golist

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// writeOverlay copies unsaved files into dir, and returns the name of the file that tells `go -overlay` of them.
func writeOverlay(dir string, unsaved textfile.Unsaved) (string, error) {
	replace := map[string]string{}
	for name, text := range unsaved {
		replace[name] = filepath.Join(dir, strconv.Itoa(len(replace))+".go")
		if err := os.WriteFile(replace[name], text, 0o600); err != nil {
			return "", err
		}
	}
	index, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	name := filepath.Join(dir, "overlay.json")
	return name, os.WriteFile(name, index, 0o600)
}
