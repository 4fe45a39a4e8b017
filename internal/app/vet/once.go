package vet

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rogpeppe/go-internal/lockedfile"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/whole"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// shared names a file that all the calls of a run see. It goes with the work folder, so it is never stale.
func (u *unit) shared(subject string) string {
	return filepath.Join(u.work(), fmt.Sprintf("grpcstatuslint-%.12x", sha256.Sum256([]byte(subject))))
}

// once lets the first call that asks do the analysis, while the others wait for it.
// If the file cannot be locked or written, each does its own.
func (u *unit) once(question whole.Question, analyse func() *whole.Answer) *whole.Answer {
	var answer *whole.Answer
	_ = lockedfile.Transform(u.shared(fmt.Sprintf("%q", question)), func(stored []byte) ([]byte, error) {
		if gob.NewDecoder(bytes.NewReader(stored)).Decode(&answer) == nil {
			return nil, os.ErrExist // leaves it as it is
		}
		answer = analyse()
		var encoded bytes.Buffer
		err := gob.NewEncoder(&encoded).Encode(answer)
		return encoded.Bytes(), err
	})
	if answer == nil {
		return analyse()
	}
	return answer
}

// sayOnce prints a note, unless another call of the run has.
func (u *unit) sayOnce(note string) {
	if mark, err := os.OpenFile(u.shared(note), os.O_CREATE|os.O_EXCL, 0o600); err == nil {
		_ = mark.Close()
		_, _ = fmt.Fprintln(u.stderr, "grpcstatuslint:", report.Printable(note))
	}
}
