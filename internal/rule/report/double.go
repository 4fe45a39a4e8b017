package report

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// IsDouble reports whether the place is in a mock, a fake or a generated file.
func IsDouble(files []File, at source.Pos) bool {
	return slices.ContainsFunc(files, func(file File) bool {
		return file.Name == at.File && (file.Skipped || file.Enclosing(at.Line).Double)
	})
}
