package settings

import (
	"flag"
	"slices"
	"strings"
)

// Flags defines the flags that the command and go vet share.
func (s *Settings) Flags(flags *flag.FlagSet) {
	list := func(names *[]string) func(string) error {
		return func(value string) error {
			*names = append(*names, strings.FieldsFunc(value, func(r rune) bool { return r == ',' || r == ' ' })...)
			return nil
		}
	}
	flags.Func("enable", "turn on a `list` of analyzers or rules, or all", list(&s.Enable))
	flags.Func("disable", "turn off a `list` of analyzers or rules, or all", list(&s.Disable))
	flags.StringVar(&s.Config, "config", "", "read the settings from this `file`, not the nearest "+FileName)
}

// ReadAnalyzerFlags takes up the parsed flags that bear an analyzer's name: -NAME runs it alone, -NAME=false leaves it out.
func (s *Settings) ReadAnalyzerFlags(flags *flag.FlagSet, names []string) {
	flags.Visit(func(set *flag.Flag) {
		switch {
		case !slices.Contains(names, set.Name):
		case set.Value.String() == "true":
			s.Only = append(s.Only, set.Name)
		default:
			s.Disable = append(s.Disable, set.Name)
		}
	})
}
