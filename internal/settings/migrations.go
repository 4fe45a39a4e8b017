package settings

import (
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/schema"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// maxMigration is far more than any script that only defines tables. A larger one is a dump of data.
const maxMigration = 4 << 20

// Migrations returns the SQL scripts of the module or workspace that define tables. They are read when first asked
// for, and Key does not cover them.
func (e *Effective) Migrations() []string {
	if e.migrations == nil {
		return nil
	}
	return e.migrations()
}

// IsMigration reports whether a file of this name may define tables. One that undoes a migration does not count.
func IsMigration(name string) bool {
	return strings.EqualFold(filepath.Ext(name), ".sql") && !undoes.MatchString(filepath.Base(name))
}

// undoes matches 0001_init.down.sql and its likes, and Flyway's U1__init.sql.
var undoes = regexp.MustCompile(`(?i)(^|[._-])(down|undo|rollback)\.sql$|^u[\d._]+__`)

// migrationsAround returns what reads the scripts for the package in dir.
func (s *Source) migrationsAround(dir string) func() []string {
	return sync.OnceValue(func() []string {
		top := textfile.Top(dir)
		s.mu.Lock()
		defer s.mu.Unlock()
		if _, known := s.migrations[top]; !known {
			s.migrations[top] = readMigrations(top)
		}
		return s.migrations[top]
	})
}

// readMigrations passes over what it cannot read, since nobody has named these files.
func readMigrations(top string) (scripts []string) {
	_ = filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == top:
		case entry.IsDir() && (entry.Name()[0] == '.' || slices.Contains([]string{"node_modules", "vendor", "testdata"}, entry.Name())):
			return fs.SkipDir
		case entry.Type().IsRegular() && IsMigration(path):
			if text, err := textfile.Read(path, maxMigration); err == nil && schema.Defines(string(text)) {
				scripts = append(scripts, string(text))
			}
		}
		return nil
	})
	return scripts
}
