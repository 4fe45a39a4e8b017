package settings

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// FileName is the settings file. The same name with .yml is read too.
const FileName = ".grpcstatuslint.yaml"

const shortFileName = ".grpcstatuslint.yml"

// Lookup returns the settings that apply to the package in a directory.
type Lookup func(dir string) (*Effective, error)

// Source gives the settings of each directory. It is safe for concurrent use.
type Source struct {
	overlay Settings
	names   []string
	// validate checks the overlay, once.
	validate func() error

	mu         sync.Mutex
	files      map[string]loaded // by path
	contracts  map[string]published
	migrations map[string][]string                   // by the top folder of a module or workspace
	nearest    map[string]string                     // by folder
	effective  map[string]func() (*Effective, error) // by folder
}

type loaded struct {
	settings Settings
	err      error
}

// NewSource returns a source that lays overlay over each directory's settings.
// Names are all the analyzers and rules that exist; without any, every name is accepted.
func NewSource(overlay Settings, names ...string) *Source {
	return &Source{
		overlay: overlay, names: names, validate: sync.OnceValue(func() error { return overlay.Validate(names) }),
		files: map[string]loaded{}, contracts: map[string]published{}, migrations: map[string][]string{},
		nearest: map[string]string{}, effective: map[string]func() (*Effective, error){},
	}
}

// For returns the settings that apply to the package in dir. Callers share them, and must not change them.
func (s *Source) For(dir string) (*Effective, error) {
	s.mu.Lock()
	once := s.effective[dir]
	if once == nil {
		once = sync.OnceValues(func() (*Effective, error) { return s.combine(dir) })
		s.effective[dir] = once
	}
	s.mu.Unlock()
	return once()
}

// combine lays the overlay over a folder's settings file.
func (s *Source) combine(dir string) (*Effective, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	path, err := s.fileFor(dir)
	if err != nil {
		return nil, err
	}
	effective := &Effective{HTTPProfile: ProfileGateway, Hiding: HideAny, ServerFault: catalog.Internal, migrations: s.migrationsAround(dir)}
	if path != "" {
		file := s.load(path)
		if file.err != nil {
			return nil, file.err
		}
		if err := s.lay(effective, placed{file.settings, filepath.Dir(path), path}); err != nil {
			return nil, err
		}
	}
	base := dir
	if len(s.overlay.Exclude)+len(s.overlay.Contracts) > 0 || s.overlay.Extends != "" || s.overlay.Baseline != "" {
		if module := textfile.Above(dir, "go.mod"); module != "" {
			base = filepath.Dir(module)
		}
	}
	if err := s.lay(effective, placed{Settings: s.overlay, dir: base}); err != nil {
		return nil, err
	}
	return effective, nil
}

// add lays a valid layer, whose paths are relative to base, over the others.
func (e *Effective) add(layer Settings, base string) {
	e.layers = append(e.layers, layer)
	e.HTTPProfile = cmp.Or(layer.HTTPProfile, e.HTTPProfile)
	e.Hiding = cmp.Or(layer.Hiding, e.Hiding)
	if layer.ServerFault != "" {
		e.ServerFault, _ = catalog.Parse(layer.ServerFault)
	}
	e.Translators = append(e.Translators, layer.Translators...)
	if layer.Baseline != "" {
		e.Baseline = resolve(base, layer.Baseline)
	}
	for _, name := range layer.RetryCodes {
		code, _ := catalog.Parse(name)
		e.RetryCodes = append(e.RetryCodes, code)
	}
	for _, pattern := range layer.Exclude {
		e.excluded = append(e.excluded, anchor(base, pattern))
	}
}

func (s *Source) load(path string) loaded {
	s.mu.Lock()
	defer s.mu.Unlock()
	file, ok := s.files[path]
	if !ok {
		file.settings, file.err = readFile(path, s.names)
		s.files[path] = file
	}
	return file
}

func (s *Source) fileFor(dir string) (string, error) {
	config := s.overlay.Config
	if config == "" {
		return s.nearestTo(dir)
	}
	if !filepath.IsAbs(config) {
		// go vet runs us in each package's folder, so the folder that the user typed the path in is above it.
		if path := textfile.Above(dir, config); path != "" {
			return path, nil
		}
	}
	return filepath.Abs(config)
}

// nearestTo is Nearest, but looks into each folder once: a module's packages share most of the way up.
func (s *Source) nearestTo(dir string) (path string, err error) {
	s.mu.Lock()
	path, known := s.nearest[dir]
	s.mu.Unlock()
	if known {
		return path, nil
	}
	if path, err = In(dir); path == "" && err == nil && filepath.Dir(dir) != dir {
		path, err = s.nearestTo(filepath.Dir(dir))
	}
	if err == nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.nearest[dir] = path
	}
	return path, err
}

// Nearest returns the settings file in dir or the nearest one above it, or "".
func Nearest(dir string) (string, error) { return NewSource(Settings{}).nearestTo(dir) }

// In returns the settings file in dir itself, or "".
func In(dir string) (string, error) {
	var found string
	for _, name := range []string{FileName, shortFileName} {
		path := filepath.Join(dir, name)
		if _, err := os.Lstat(path); err != nil {
			continue
		}
		if found != "" {
			return "", fmt.Errorf("%s: there is also a %s beside it; keep one", found, name)
		}
		found = path
	}
	return found, nil
}

// IsFileName reports whether a file of this name holds settings.
func IsFileName(name string) bool { return name == FileName || name == shortFileName }
