package lint

import "github.com/grpcstatuslint/grpcstatuslint/internal/load/target"

// LeftOutHandlers returns the files that seem to hold handlers and that the build leaves out, if the run saw no handler.
func (a *Analysis) LeftOutHandlers() []target.LeftOut {
	if a.options.Link && len(a.Contracts()) > 0 {
		return nil
	}
	return a.targets.LeftOutHandlers()
}
