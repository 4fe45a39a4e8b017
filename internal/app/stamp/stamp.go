// Package stamp sums up the inputs that the caches of go vet and golangci-lint know nothing of.
package stamp

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/schema"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Of returns a hash of the settings files, .json service configs and migrations of the module or workspace around dir.
// It also covers the files that those settings name, the named files, and any other file there that also accepts.
func Of(dir string, also func(name string) bool, named ...string) string {
	top := textfile.Top(dir)
	sum := sha256.New()
	// A file that is unreadable or ambiguous fails the run itself.
	add := func(path string, counts func([]byte) bool) {
		if text, err := textfile.ReadRaw(path, textfile.MaxJSON); err == nil && counts(text) {
			_, _ = fmt.Fprintf(sum, "%q %x\n", path, sha256.Sum256(text))
		}
	}
	always := func([]byte) bool { return true }
	above, _ := settings.Nearest(top)
	addSettings := func(path string) {
		for _, input := range append(settings.Inputs(path), path) {
			add(input, always)
		}
	}
	for _, path := range append(slices.Clip(named), above) {
		addSettings(path)
	}
	_ = filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && slices.Contains([]string{".git", "node_modules", "vendor"}, entry.Name()):
			return fs.SkipDir
		case also(entry.Name()) && filepath.Ext(path) == ".go":
			add(path, always)
		case settings.IsFileName(entry.Name()) || also(entry.Name()):
			addSettings(path)
		case textfile.IsJSON(path):
			add(path, mayBeServiceConfig)
		case settings.IsMigration(path):
			add(path, func(text []byte) bool { return schema.Defines(string(text)) })
		}
		return nil
	})
	return fmt.Sprintf("%.12x", sum.Sum(nil))
}

// mayBeServiceConfig keeps an edit to other JSON from emptying the caches.
func mayBeServiceConfig(text []byte) bool {
	text = bytes.ToLower(bytes.ReplaceAll(text, []byte("_"), nil))
	return slices.ContainsFunc([]string{"methodconfig", "retry", "loadbalancing"}, func(word string) bool { return bytes.Contains(text, []byte(word)) })
}
