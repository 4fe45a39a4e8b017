package retry

import (
	"fmt"
	"go/constant"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/gojson"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/serviceconfig"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Context is what a retry policy is judged in. For a file on its own, only With is set.
type Context struct {
	With     *settings.Effective
	Fset     *token.FileSet
	Index    func() *govalue.Index
	Services []rpc.Service
	// Module is the path of the module that the package is in.
	Module string
	// RaisesCap holds if the package lets policies make more than five attempts.
	RaisesCap bool
}

// Document judges a text that may be a service config.
func (c Context) Document(doc gojson.Document) []report.Finding {
	config := serviceconfig.Read(doc.Text, doc.Evidence, c.Services)
	var findings []report.Finding
	add := func(finding report.Finding, start, end int) {
		if place := doc.Place(start, end); !c.isReportedAtHome(place, finding) {
			findings = append(findings, c.placed(finding, place))
		}
	}
	for _, problem := range config.Problems {
		// The cap may be raised where the config is used, so it is known only if that is here.
		if problem.Effect != serviceconfig.Capped || doc.Evidence == serviceconfig.Passed && doc.Node != nil && !c.RaisesCap {
			add(problemFinding(problem), problem.Start, problem.End)
		}
	}
	for _, list := range config.Lists {
		remove := c.remover(doc, list)
		for i, element := range list.Elements {
			if finding, ok := c.element(doc, list, i, remove); ok {
				add(finding, element.Start, element.End)
			}
		}
	}
	return findings
}

const rejects = "grpc rejects this service config and creates no client: "

func problemFinding(problem serviceconfig.Problem) report.Finding {
	finding := report.Finding{Severity: report.Error, Origin: problem.Subject}
	switch problem.Effect {
	case serviceconfig.Rejected:
		finding.Rule, finding.Message = RuleRejected, rejects+problem.Reason
	case serviceconfig.Ignored, serviceconfig.Capped:
		finding.Rule, finding.Message = RuleIgnored, "grpc silently ignores part of this service config: "+problem.Reason
	case serviceconfig.NoMatch:
		finding.Rule, finding.Message = RuleNoMatch, "this service config entry matches no call: "+problem.Reason
	case serviceconfig.TooLarge:
		finding.Rule, finding.Message = RuleRejected, "this service config was not checked: "+problem.Reason
		finding.Unchecked = true
	}
	if problem.Minor || problem.Effect == serviceconfig.Capped {
		finding.Severity = report.Warning
	}
	return finding
}

// element judges the i-th element of a list of codes.
func (c Context) element(doc gojson.Document, list serviceconfig.CodeList, i int, remove func(int) *report.Fix) (report.Finding, bool) {
	element := list.Elements[i]
	verdict, unsafe := Judge(element.Code, list.Idempotent, c.With)
	unsafe = unsafe && element.HasCode
	name := element.Code.Wire()
	finding := report.Finding{Rule: RuleRejected, Severity: report.Error, Origin: name}
	if unsafe && c.With.Enabled(RuleUnsafeCode, false, false) {
		finding.Fix = remove(i)
	}
	switch {
	case element.Rejected && !element.HasCode:
		finding.Origin = element.Written
		finding.Message = rejects + element.Written + ` is no code; write a name in capitals, such as "UNAVAILABLE"`
	case element.Rejected && finding.Fix != nil:
		finding.Message = fmt.Sprintf("%s%s is not how it spells %s, which is unsafe to retry anyway; remove it", rejects, element.Written, name)
	case element.Rejected:
		finding.Message = fmt.Sprintf("%s%s is not how it spells the code; write %q", rejects, element.Written, name)
		if inside := doc.Place(element.Start+1, element.End-1); inside.Exact && strings.HasPrefix(element.Written, `"`) {
			finding.Fix = &report.Fix{Title: "Write " + name, Edits: []report.Edit{{At: inside.Span, Text: name}}}
		}
	case unsafe:
		finding.Rule, finding.Severity = RuleUnsafeCode, verdict.Severity
		finding.Message = fmt.Sprintf("retryableStatusCodes lists %s, %s; retry only UNAVAILABLE", name, verdict.consequence(element.Code))
	}
	return finding, finding.Message != ""
}

// placed gives a finding its position. One in an embedded file goes on the directive, as not every driver shows other files.
func (c Context) placed(finding report.Finding, place gojson.Place) report.Finding {
	finding.At = place.Span
	if place.Embed != nil {
		at, name := place.Start, filepath.Base(place.Start.File)
		finding.At = source.Of(c.Fset, place.Embed)
		if relative, err := filepath.Rel(filepath.Dir(finding.At.Start.File), at.File); err == nil {
			name = filepath.ToSlash(relative)
		}
		finding.Message = fmt.Sprintf("%s:%d:%d: %s", name, at.Line, at.Column, finding.Message)
		finding.Trace = []report.Step{{At: at, Note: "in the embedded file"}}
	}
	return finding
}

// isReportedAtHome reports whether the fault is in a constant of the same module that shows it on its own.
func (c Context) isReportedAtHome(place gojson.Place, finding report.Finding) bool {
	if place.Imported == nil || !strings.HasPrefix(place.Imported.Pkg().Path()+"/", c.Module+"/") {
		return false
	}
	alone := serviceconfig.Read(constant.StringVal(place.Imported.Val()), serviceconfig.EvidenceOfName(place.Imported.Name()), nil)
	return slices.ContainsFunc(alone.Problems, func(p serviceconfig.Problem) bool {
		return p.Subject == finding.Origin && p.Effect != serviceconfig.Capped
	}) ||
		slices.ContainsFunc(alone.Lists, func(list serviceconfig.CodeList) bool {
			return slices.ContainsFunc(list.Elements, func(e serviceconfig.Element) bool {
				return e.HasCode && e.Code.Wire() == finding.Origin || e.Rejected && e.Written == finding.Origin
			})
		})
}
