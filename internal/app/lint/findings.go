package lint

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Findings judges the packages and files that the arguments name, and returns in order what nothing silences.
func (a *Analysis) Findings() []report.Finding {
	var findings []report.Finding
	// known holds, by file, what any driver finds before anything silences it.
	known := map[string][]report.Finding{}
	for _, loaded := range a.modules {
		for _, pkg := range loaded.roots {
			judged, err := a.judge(loaded, pkg)
			a.problem(err)
			for _, finding := range slices.Concat(judged, pkg.Findings) {
				known[finding.At.Start.File] = append(known[finding.At.Start.File], finding)
				if config, ok := a.inConfig(finding); ok {
					known[config.File] = append(known[config.File], finding)
				}
			}
			filter := report.Filter{Files: pkg.Files, Settings: pkg.settings}
			findings = append(findings, a.keep(pkg, filter.Keep(judged))...)
			a.nolinted = append(a.nolinted, a.keep(pkg, filter.Nolinted(judged))...)
		}
	}
	if a.options.Link {
		findings = append(findings, a.hygiene(known)...)
	}
	for _, config := range a.targets.Configs {
		if len(known[config]) == 0 {
			found, err := a.judgeConfig(config)
			a.problem(err)
			findings = append(findings, found...)
		}
	}
	return a.withoutUnchecked(report.Sort(findings))
}

// withoutUnchecked moves what was too large to check from the findings to the problems.
func (a *Analysis) withoutUnchecked(findings []report.Finding) []report.Finding {
	return slices.DeleteFunc(findings, func(finding report.Finding) bool {
		if at := finding.At.Start; finding.Unchecked {
			a.problem(fmt.Errorf("%s:%d:%d: %s", at.File, at.Line, at.Column, finding.Message))
		}
		return finding.Unchecked
	})
}

// judge adds to a package's own findings those that need the whole module.
func (a *Analysis) judge(loaded *module, pkg root) (findings []report.Finding, err error) {
	if loaded.linked == nil {
		return pkg.Findings, nil
	}
	defer rule.Recover(pkg.path, &err)
	return slices.Concat(pkg.Findings, a.enforce(loaded, pkg), loaded.linked.findings(a.options.Definitions, pkg)), nil
}

// keep returns the findings that the arguments ask about, each with its Package.
func (a *Analysis) keep(pkg root, findings []report.Finding) []report.Finding {
	var kept []report.Finding
	for _, finding := range findings {
		if _, embedded := a.inConfig(finding); !embedded && !a.asksAbout(pkg, finding.At.Start.File) {
			continue
		}
		finding.Package = pkg.path
		if source.IsTest(finding.At.Start.File) {
			finding.Package = strings.TrimSuffix(pkg.path, "_test") + "_test"
		}
		kept = append(kept, finding)
	}
	return kept
}

func (a *Analysis) asksAbout(pkg root, file string) bool {
	return pkg.whole || a.targets.Names(file) || a.targets.Covers(pkg.dir)
}

// inConfig returns the place of a finding about an embedded file that is among the arguments.
func (a *Analysis) inConfig(finding report.Finding) (source.Pos, bool) {
	for _, step := range finding.Trace {
		if slices.Contains(a.targets.Configs, step.At.File) {
			return step.At, true
		}
	}
	return source.Pos{}, false
}

// InNamedFiles moves each finding about an embedded file that is among the arguments from its //go:embed line into that file.
func (a *Analysis) InNamedFiles(findings []report.Finding) []report.Finding {
	for i, finding := range findings {
		if at, ok := a.inConfig(finding); ok {
			findings[i].At = source.Span{Start: at, End: at}
		}
	}
	return report.Sort(findings)
}

func (a *Analysis) hygiene(known map[string][]report.Finding) []report.Finding {
	var findings []report.Finding
	for _, loaded := range a.modules {
		complete := len(a.Problems)+len(loaded.broken) == 0
		for _, pkg := range loaded.roots {
			for _, file := range pkg.Files {
				found := rule.Hygiene(a.options.Definitions, file, known[file.Name], complete, pkg.settings)
				file.Directives = nil // a comment cannot excuse itself
				findings = append(findings, a.keep(pkg, report.Filter{Files: []report.File{file}, Settings: pkg.settings}.Keep(found))...)
			}
		}
	}
	return findings
}

func (a *Analysis) judgeConfig(path string) (findings []report.Finding, err error) {
	defer rule.Recover(path, &err)
	with, err := a.settingsOf(filepath.Dir(path))
	if err != nil || with.Excludes(path) {
		return nil, err
	}
	text, err := textfile.ReadRaw(path, textfile.MaxJSON)
	if err != nil {
		return nil, err
	}
	findings = retry.JSONFile(path, text, with)
	for i := range findings {
		findings[i].Package = target.PathOf(path)
	}
	return findings, nil
}

// Checked reports whether this run looked for the rule in all of a package, or found the package gone.
func (a *Analysis) Checked(pkgPath, ruleID string) bool {
	path, isTest := strings.CutSuffix(pkgPath, "_test")
	if isTest && !a.options.Tests {
		return false
	}
	if textfile.IsJSON(path) {
		return slices.ContainsFunc(a.targets.Configs, func(config string) bool { return target.PathOf(config) == path })
	}
	exists := false
	for _, loaded := range a.modules {
		if slices.Contains(loaded.broken, path) || slices.Contains(loaded.broken, pkgPath) {
			return false
		}
		exists = exists || slices.Contains(loaded.paths, path)
		for _, pkg := range loaded.roots {
			if pkg.path == path && pkg.whole {
				return !rule.IsOff(a.options.Definitions, ruleID, pkg.settings)
			}
		}
	}
	return !exists && len(a.Problems)+len(a.Notes) == 0 && slices.ContainsFunc(a.targets.Whole, func(module string) bool {
		return strings.HasPrefix(path+"/", module+"/")
	})
}
