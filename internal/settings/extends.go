package settings

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// placed is a layer with the folder that its paths start from.
type placed struct {
	Settings
	dir string
	// name is the layer's file, or "" for the driver's own.
	name string
}

// chain returns the files that a layer extends, weakest first, and then the layer.
func (s *Source) chain(layer placed) ([]placed, error) {
	layers := []placed{layer}
	for layer.Extends != "" {
		path := resolve(layer.dir, layer.Extends)
		if at := slices.IndexFunc(layers, func(l placed) bool { return l.name != "" && realPath(l.name) == realPath(path) }); at >= 0 {
			var names []string
			for _, link := range layers[at:] {
				names = append(names, link.name)
			}
			return nil, fmt.Errorf("extends: a cycle: %s extends %s", strings.Join(names, " extends "), path)
		}
		file := s.load(path)
		if file.err != nil {
			return nil, layer.fault("extends", file.err)
		}
		layer = placed{file.settings, filepath.Dir(path), path}
		layers = append(layers, layer)
	}
	slices.Reverse(layers)
	return layers, nil
}

// lay puts a layer, and what it extends, over the settings so far.
func (s *Source) lay(e *Effective, top placed) error {
	layers, err := s.chain(top)
	if err != nil {
		return err
	}
	for i, layer := range layers {
		e.add(layer.Settings, layer.dir)
		// The patterns of a file that lies elsewhere can only be meant for the projects that extend it.
		if below, err := filepath.Rel(layer.dir, top.dir); err != nil || !filepath.IsLocal(below) {
			for _, pattern := range layer.Exclude {
				e.excluded = append(e.excluded, anchor(top.dir, pattern))
			}
		}
		for _, rule := range layer.Policy {
			e.Policy = append(e.Policy, rule.parse(i < len(layers)-1))
		}
		for _, name := range layer.Contracts {
			contract := s.contract(resolve(layer.dir, name))
			if contract.err != nil {
				return layer.fault("contracts", contract.err)
			}
			e.contracts = append(e.contracts, contract)
		}
	}
	return nil
}

func (l placed) fault(key string, err error) error {
	if l.name == "" {
		return fmt.Errorf("%s: %w", key, err)
	}
	return fmt.Errorf("%s: %s: %w", l.name, key, err)
}

// Inputs returns the other files that a settings file is made of: those that it extends, their contract files and baselines.
// It has none for settings that cannot be read.
func Inputs(path string) []string {
	source := NewSource(Settings{})
	return source.inputs(placed{source.load(path).settings, filepath.Dir(path), path})
}

// Inputs is the function Inputs for a driver's own layer, in the module around dir.
func (s Settings) Inputs(dir string) []string {
	if module := textfile.Above(dir, "go.mod"); module != "" {
		dir = filepath.Dir(module)
	}
	return NewSource(Settings{}).inputs(placed{Settings: s, dir: dir})
}

func (s *Source) inputs(top placed) []string {
	layers, _ := s.chain(top) // the run itself reports it
	var paths []string
	for _, layer := range layers {
		if layer.name != top.name {
			paths = append(paths, layer.name)
		}
		for _, name := range layer.Contracts {
			paths = append(paths, resolve(layer.dir, name))
		}
		if layer.Baseline != "" {
			paths = append(paths, resolve(layer.dir, layer.Baseline))
		}
	}
	return paths
}

func resolve(dir, name string) string {
	if name = filepath.FromSlash(slashed(name)); filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(dir, name)
}

func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

func validateLocal(key, name string) error {
	if strings.Contains(name, "://") {
		return fmt.Errorf("%s: %.200q is an address; name a file on this machine", key, name)
	}
	return nil
}
