package app

import "github.com/grpcstatuslint/grpcstatuslint/internal/app/output"

// sayLeftOut tells a run that found nothing, because the build leaves out the handlers, from a clean one.
func (c *command) sayLeftOut(v verdict) {
	if len(v.findings)+v.old+len(c.problems) > 0 {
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
