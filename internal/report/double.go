package report

import (
	"regexp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/source"
)

// Test doubles are known by their names: they fail on purpose, with whatever code the test wants.
var (
	doubleFile    = regexp.MustCompile(`^(mock|fake)s?[_.-]|[_.-](mock|fake)s?(_test)?\.go$`)
	doubleType    = regexp.MustCompile(`^([Mm]ock(ed)?|[Ff]ake|[Ss]tub)([A-Z0-9_]|$)|(Mock|Fake)$`)
	doubleFolder  = regexp.MustCompile(`/(mock|fake)s?/`)
	doublePackage = regexp.MustCompile(`^(mock|fake)|(mock|fake)s?$`)
	otherWord     = regexp.MustCompile(`^(mocking|mockup|mockery|faker($|s$))|(hammock|deepfake)s?$`)
)

// IsDouble reports whether the place is in a mock, a fake or a generated file.
func IsDouble(files []File, at source.Pos) bool {
	return slices.ContainsFunc(files, func(file File) bool {
		return file.Name == at.File && (file.Skipped || file.Enclosing(at.Line).Double)
	})
}

func isDoubleFile(name string) bool { return doubleFile.MatchString(name) }

func isDoubleType(name string) bool { return doubleType.MatchString(name) }

func isDoublePackage(path string) bool {
	name := path[strings.LastIndex(path, "/")+1:]
	return doubleFolder.MatchString(path) || doublePackage.MatchString(name) && !otherWord.MatchString(name)
}
