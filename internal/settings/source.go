package settings

import (
	"cmp"
	"fmt"

	"github.com/grpcstatuslint/grpcstatuslint/internal/catalog"
)

// Source gives the settings of each directory. It is safe for concurrent use.
type Source struct {
	overlay Settings
}

// NewSource returns a source that lays overlay over each directory's settings.
func NewSource(overlay Settings) *Source { return &Source{overlay: overlay} }

// For returns the settings that apply to the package in dir.
func (s *Source) For(_ string) (*Effective, error) {
	effective := &Effective{
		HTTPProfile: cmp.Or(s.overlay.HTTPProfile, ProfileGateway),
		Hiding:      cmp.Or(s.overlay.Hiding, HideAny),
		Translators: s.overlay.Translators,
		layers:      []Settings{s.overlay},
	}
	for _, name := range s.overlay.RetryCodes {
		code, ok := catalog.Parse(name)
		if !ok {
			return nil, fmt.Errorf("retry-codes: unknown code %q", name)
		}
		effective.RetryCodes = append(effective.RetryCodes, code)
	}
	return effective, nil
}
