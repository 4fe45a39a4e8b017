package app

import (
	"io"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
)

// sayCoverage ends a run with how much it saw, so that silence is not taken for a clean result.
func (c *command) sayCoverage(coverage *api.Coverage) {
	if len(c.problems) > 0 && (coverage == nil || coverage.Methods == 0) {
		return
	}
	if isTerminal(c.stderr) {
		_, _ = io.WriteString(c.stderr, terminal(c.stderr).Coverage(c.dir, coverage))
		return
	}
	for _, line := range output.CoverageLines(c.dir, coverage) {
		c.say("%s", line)
	}
}

// sayLeftOut tells a run that found nothing, because the build leaves out the handlers, from a clean one.
func (c *command) sayLeftOut(v verdict) {
	if len(v.findings)+v.old+len(c.problems) > 0 || v.coverage != nil && v.coverage.Methods > 0 {
		return
	}
	const most = 3
	files := v.analysis.LeftOutHandlers()
	for _, left := range files[:min(len(files), most)] {
		c.say("%s seems to hold handlers, and is not checked: %s", output.Relative(c.dir, left.File), left.Why)
	}
	if len(files) > most {
		c.say("the same goes for %s", output.Count(len(files)-most, "more file"))
	}
}
