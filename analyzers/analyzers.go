// Package analyzers is the grpcstatuslint suite.
package analyzers

import (
	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/clientcheck"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/errdetails"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/errleak"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/httpmap"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/internaluse"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/lostcode"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/msgassert"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/okerror"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/policy"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/retryable"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/unknownuse"
	"github.com/grpcstatuslint/grpcstatuslint/analyzers/wrongcode"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Settings are laid over the .grpcstatuslint.yaml that applies to each package. The zero value changes nothing.
type Settings = settings.Settings

// Translator declares an interceptor or mapper through which every handler's error passes.
type Translator = settings.Translator

// PolicyRule says which codes some methods may and must send.
type PolicyRule = settings.PolicyRule

// New returns every analyzer. One that the settings leave off reports nothing.
func New(overlay Settings) []*analysis.Analyzer { return rule.Suite(Definitions(), overlay) }

// Definitions is the only list of analyzers. It serves this module's drivers; other programs use New.
func Definitions() []rule.Definition {
	return []rule.Definition{
		unknownuse.Definition(),
		internaluse.Definition(),
		okerror.Definition(),
		retryable.Definition(),
		msgassert.Definition(),
		wrongcode.Definition(),
		lostcode.Definition(),
		clientcheck.Definition(),
		httpmap.Definition(),
		policy.Definition(),
		errleak.Definition(),
		errdetails.Definition(),
	}
}
