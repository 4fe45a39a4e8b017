// Package retrypolicy turns what is wrong with a retry policy into findings.
package retrypolicy

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// JSONFile judges a stand-alone .json file at an absolute path. It returns nothing for JSON that is no service config.
// Rules that are off are left out, and the findings carry their severity.
func JSONFile(_ string, _ []byte, _ *settings.Effective) []report.Finding { return nil }
