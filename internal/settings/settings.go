// Package settings holds what a project can configure, and finds the settings that apply to a directory.
package settings

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// Settings are one layer of configuration: a file, the command line or golangci-lint's section. The zero value changes nothing.
type Settings struct {
	// Config names the settings file under this layer. Empty means the nearest one above each package.
	Config string `json:"config" yaml:"-"`
	// Enable and Disable list analyzers, rules or "all".
	Enable  []string `json:"enable" yaml:"enable"`
	Disable []string `json:"disable" yaml:"disable"`
	// Only runs these analyzers and no others, as a multichecker's -NAME flags do. Rules that are off by name stay off.
	Only []string `json:"-" yaml:"-"`
	// Severity maps an analyzer, a rule or "all" to "error" or "warning".
	Severity map[string]string `json:"severity" yaml:"severity"`
	// Exclude lists paths and globs in which nothing is reported.
	Exclude []string `json:"exclude" yaml:"exclude"`
	// Baseline names the file that lists the findings to leave out.
	Baseline string `json:"baseline" yaml:"baseline"`
	// RetryCodes may be retried besides Unavailable.
	RetryCodes []string `json:"retry-codes" yaml:"retry-codes"`
	// HTTPProfile is "gateway" or "rest".
	HTTPProfile string `json:"http-profile" yaml:"http-profile"`
	// Hiding is the code for an entity that the caller may not see: "any", "not-found" or "permission-denied".
	Hiding string `json:"hiding" yaml:"hiding"`
	// Translators declare the interceptors and mappers that a per-package driver cannot see.
	Translators []Translator `json:"translators" yaml:"translators"`
	// Extends names a settings file to lay under this layer.
	Extends string `json:"extends" yaml:"extends"`
	// Contracts name the contract files of the servers that the module calls.
	Contracts []string `json:"contracts" yaml:"contracts"`
	// Policy says which codes the methods may and must send.
	Policy []PolicyRule `json:"policy" yaml:"policy"`
	// ServerFault is the code that the project sends for its own faults: "Internal" or "Unknown".
	ServerFault string `json:"server-fault" yaml:"server-fault"`
}

// Translator declares an interceptor or mapper through which every handler's error passes.
type Translator struct {
	// Name is the function, as import/path.Func or import/path.Type.Method.
	Name string `json:"name" yaml:"name"`
	// Handles lists the sentinels and error types that it gives a code, as import/path.Name.
	// With neither Handles nor Fallback, it is taken to give every error the right code.
	Handles []string `json:"handles" yaml:"handles"`
	// Fallback is the code that it gives to every other plain error.
	Fallback string `json:"fallback" yaml:"fallback"`
}

// The values of HTTPProfile and Hiding.
const (
	ProfileGateway = "gateway"
	ProfileREST    = "rest"

	HideAny                = "any"
	HideAsNotFound         = "not-found"
	HideAsPermissionDenied = "permission-denied"
)

// All stands for every analyzer, in the settings and in ignore comments.
const All = "all"

// Effective is the validated result of laying settings over one another.
type Effective struct {
	RetryCodes  []catalog.Code
	HTTPProfile string
	Hiding      string
	ServerFault catalog.Code
	Translators []Translator
	Policy      []Policy
	// Baseline is an absolute file name, or "".
	Baseline string

	contracts  []published
	migrations func() []string
	layers     []Settings // weakest first; the last is the driver's own
	excluded   []string   // see anchor
}

// Enabled reports whether a rule ("analyzer/rule") is on. An opt-in rule is turned on only by its own name.
// The strongest layer that mentions the rule decides, by its most specific mention.
func (e *Effective) Enabled(rule string, analyzerOptIn, ruleOptIn bool) bool {
	analyzer, _, _ := strings.Cut(rule, "/")
	names := []string{rule, analyzer, All}
	for _, layer := range slices.Backward(e.layers) {
		for _, name := range names {
			if slices.Contains(layer.Disable, name) {
				return false
			}
			if slices.Contains(layer.Enable, name) {
				if name == rule || !ruleOptIn {
					return true
				}
				break // a weaker layer may still name the opt-in rule
			}
		}
		if len(layer.Only) > 0 {
			if !slices.Contains(layer.Only, analyzer) {
				return false
			}
			names, analyzerOptIn = names[:1], false
		}
	}
	return !analyzerOptIn && !ruleOptIn
}

// Project returns the settings for switching rules that the file gives alone, without this run's overlay.
func (e *Effective) Project() *Effective { return &Effective{layers: e.layers[:len(e.layers)-1]} }

// Key is equal for two settings only if they judge alike.
func (e *Effective) Key() string { return fmt.Sprintf("%q", e.layers) + e.contractsKey() }

// Severity returns the severity set for a rule, or "".
func (e *Effective) Severity(rule string) string {
	analyzer, _, _ := strings.Cut(rule, "/")
	for _, layer := range slices.Backward(e.layers) {
		for _, name := range []string{rule, analyzer, All} {
			if severity := layer.Severity[name]; severity != "" {
				return severity
			}
		}
	}
	return ""
}
