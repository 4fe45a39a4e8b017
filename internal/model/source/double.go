package source

import (
	"path/filepath"
	"regexp"
	"strings"
)

// Test doubles are known by their names: they fail on purpose, with whatever code the test wants.
var (
	doubleFile    = regexp.MustCompile(`^(mock|fake)s?[_.-]|[_.-](mock|fake)s?(_test)?\.go$`)
	doubleType    = regexp.MustCompile(`^([Mm]ock(ed)?|[Ff]ake)([A-Z0-9_]|$)|(Mock|Fake)$`)
	doubleFolder  = regexp.MustCompile(`/(mock|fake)s?/`)
	doublePackage = regexp.MustCompile(`^(mock|fake)|(mock|fake)s?$`)
	otherWord     = regexp.MustCompile(`^(mocking|mockup|mockery|faker($|s$))|(hammock|deepfake)s?$`)
)

// IsTest reports whether a file holds tests.
func IsTest(file string) bool { return strings.HasSuffix(file, "_test.go") }

// IsDoubleFile reports whether a file is named like a mock or a fake.
func IsDoubleFile(file string) bool { return doubleFile.MatchString(filepath.Base(file)) }

// IsDoubleType reports whether a type is named like a mock or a fake.
func IsDoubleType(name string) bool { return doubleType.MatchString(name) }

// IsDoublePackage reports whether a package holds mocks or fakes, by its path within its module.
func IsDoublePackage(path string) bool {
	name := path[strings.LastIndex(path, "/")+1:]
	return doubleFolder.MatchString(path) || doublePackage.MatchString(name) && !otherWord.MatchString(name)
}
