package plugin

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// hostTags returns the build tags of golangci-lint's arguments and of its configuration, which it does not pass to a plugin.
func hostTags(dir string, args []string) []string {
	tags := valuesOf(args, "--build-tags")
	if slices.Contains(args, "--no-config") {
		return tags
	}
	var name string
	for _, extension := range []string{".json", ".toml", ".yaml", ".yml"} {
		if found := textfile.Above(dir, ".golangci"+extension); len(filepath.Dir(found)) > len(filepath.Dir(name)) {
			name = found
		}
	}
	for _, named := range valuesOf(args, "--config", "-c") {
		name = cmp.Or(named, name)
	}
	return append(configTags(name), tags...)
}

// valuesOf returns what follows each of these flags, after "=" or as the next argument.
func valuesOf(args []string, flags ...string) (values []string) {
	for i, arg := range args {
		switch name, value, joined := strings.Cut(arg, "="); {
		case !slices.Contains(flags, name):
		case joined:
			values = append(values, value)
		case i+1 < len(args):
			values = append(values, args[i+1])
		}
	}
	return values
}

// tomlTags matches an array of TOML, which is a list in YAML too.
var tomlTags = regexp.MustCompile(`(?m)^\s*(?:run\.)?build-tags\s*=\s*(\[[^\]]*\])`)

// configTags leaves it to golangci-lint to report a file that is wrong.
func configTags(name string) []string {
	text, _ := textfile.Read(name, textfile.MaxJSON)
	var config struct {
		Run struct {
			Tags []string `yaml:"build-tags"`
		}
	}
	if list := tomlTags.FindSubmatch(text); list != nil && filepath.Ext(name) == ".toml" {
		_ = yaml.Unmarshal(list[1], &config.Run.Tags)
	} else {
		_ = yaml.Unmarshal(text, &config)
	}
	return config.Run.Tags
}
