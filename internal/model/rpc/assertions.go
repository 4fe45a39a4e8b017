package rpc

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// Assertion says how a function judges its arguments.
type Assertion uint8

// The kinds of assertion. Those of a test library take the test, or a receiver, first.
const (
	NoAssertion     Assertion = iota
	Matches                   // matches text
	Compares                  // compares two values
	AssertsPair               // compares its first two values; the rest is the failure's report
	AssertsText               // takes an error and the text that it should have
	AssertsIdentity           // takes an error and the error or type that it should be
	AssertsOther              // says nothing of an error's code or text
	Expects                   // starts a gomega assertion on its first value
	Concludes                 // ends one with a matcher
	MatchesError              // gomega's matcher for an error: by text, unless it is given an error
	Transforms                // a matcher that applies a function first
	Combines                  // a matcher made of matchers
	MatchesAnything           // a matcher that asks only whether there is an error
)

const gomegaPath = "github.com/onsi/gomega"

var _ = describe(library{
	assertions: all(
		in(map[string]Assertion{"Diff Equal": Compares}, "github.com/google/go-cmp/cmp"),
		in(map[string]Assertion{
			"Expect Ω ExpectWithOffset Gomega.Expect Gomega.Ω": Expects,
			"MatchError":                         MatchesError,
			"WithTransform Satisfy":              Transforms,
			"And Or Not SatisfyAll SatisfyAny":   Combines,
			"HaveOccurred Succeed BeNil BeEmpty": MatchesAnything,
		}, gomegaPath),
		in(map[string]Assertion{"Gomega.Expect Gomega.Ω": Expects, "Assertion.To Assertion.Should Assertion.ToNot Assertion.NotTo Assertion.ShouldNot": Concludes},
			gomegaPath+"/types", gomegaPath+"/internal"),
		in(map[string]Assertion{"Equal DeepEqual": AssertsPair, "Error ErrorContains": AssertsText, "ErrorIs": AssertsIdentity, "NilError": AssertsOther},
			"gotest.tools/assert"),
	),
})

// AssertsPresence reports whether an assertion of any library is named like one that asks only if there is an error.
func AssertsPresence(name string) bool {
	return slices.Contains([]string{"ok", "notok", "nil", "notnil", "noerror", "noerr"}, strings.ToLower(name))
}

// IsTestLibrary reports whether only tests and their helpers import the package.
func IsTestLibrary(path string) bool {
	return below([]string{"testing", "github.com/stretchr/testify", gomegaPath, "gotest.tools", "go.uber.org/mock", "github.com/golang/mock", "github.com/onsi/ginkgo"}, path)
}

// AssertionOf says how the function with this key judges its arguments.
func AssertionOf(key string) Assertion {
	if !strings.HasPrefix(key, "github.com/stretchr/testify/") {
		return lookup(known.assertions, key)
	}
	// testify has each assertion as a function and a method, with and without a format.
	switch strings.TrimSuffix(LastName(key), "f") {
	case "Equal", "EqualValues", "Exactly", "Contains", "Regexp", "NotEqual", "Same", "ElementsMatch":
		return AssertsPair
	case "EqualError", "ErrorContains":
		return AssertsText
	case "ErrorIs", "ErrorAs", "IsType":
		return AssertsIdentity
	}
	return AssertsOther
}

// SpellsCode reports whether an error's text names its code, as grpc and connect print it.
func SpellsCode(text string) bool {
	name, _, found := strings.Cut(text, ": ")
	_, isCode := catalog.Parse(name)
	return strings.Contains(text, "code = ") || found && isCode && !strings.Contains(name, " ")
}

// NamesCode reports whether a pattern for an error's text can only be looking for a status.
func NamesCode(pattern string) bool {
	code, isCode := catalog.Parse(pattern)
	// These are everyday words as well, and so is any one word in lower case.
	isCode = isCode && (pattern != strings.ToLower(pattern) || strings.Contains(pattern, "_"))
	everyday := []catalog.Code{catalog.OK, catalog.Canceled, catalog.Unknown, catalog.Aborted, catalog.Internal}
	return strings.Contains(pattern, "code = ") || strings.Contains(pattern, "rpc error") ||
		isCode && len(pattern) > 2 && !strings.ContainsAny(pattern, " -") && !slices.Contains(everyday, code)
}
