package settings

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// PolicyRule says which codes some methods may and must send.
type PolicyRule struct {
	// Methods are patterns for full method names, such as /shop.v1.*/Get*, or * for every method.
	Methods []string `json:"methods" yaml:"methods"`
	// Allow, unless it is nil, lists the only codes besides those of Require that the methods may send.
	Allow []string `json:"allow" yaml:"allow"`
	// Ban lists codes that they may not send.
	Ban []string `json:"ban" yaml:"ban"`
	// Require lists codes that each must be able to send.
	Require []string `json:"require" yaml:"require"`
}

// Policy is a valid PolicyRule.
type Policy struct {
	Methods             []string
	Allow, Ban, Require []catalog.Code
	// Inherited marks a rule of an extended file, which may well be about other services.
	Inherited bool
}

// Match returns the first of the rule's patterns that matches a full method name, or "".
func (p Policy) Match(method string) string {
	for _, pattern := range p.Methods {
		if MatchesMethod(pattern, method) {
			return pattern
		}
	}
	return ""
}

// MatchesMethod reports whether a policy's pattern matches a full method name.
func MatchesMethod(pattern, method string) bool {
	return pattern == "*" || doublestar.MatchUnvalidated(strings.TrimPrefix(pattern, "/"), strings.TrimPrefix(method, "/"))
}

func (r PolicyRule) parse(inherited bool) Policy {
	return Policy{r.Methods, parseCodes(r.Allow), parseCodes(r.Ban), parseCodes(r.Require), inherited}
}

func parseCodes(names []string) []catalog.Code {
	var codes []catalog.Code
	for _, name := range names {
		if code, _ := catalog.Parse(name); !slices.Contains(codes, code) {
			codes = append(codes, code)
		}
	}
	return codes
}

func (r PolicyRule) validate() error {
	if len(r.Methods) == 0 {
		return errors.New(`policy: an entry has no methods; write a pattern such as /shop.v1.Shop/Get*, or "*"`)
	}
	key := fmt.Sprintf("policy for %.100s", r.Methods[0])
	if err := cmp.Or(
		each(r.Methods, validateMethods),
		each(slices.Concat(r.Allow, r.Ban, r.Require), func(name string) error { return validateCode(key, name) }),
	); err != nil {
		return err
	}
	policy := r.parse(false)
	switch {
	case r.Allow != nil && len(r.Allow) == 0:
		return fmt.Errorf("%s: allow is empty; to allow no failure, write allow: [OK]", key)
	case len(r.Allow)+len(r.Ban)+len(r.Require) == 0:
		return fmt.Errorf("%s: it has none of allow, ban and require", key)
	case slices.Contains(policy.Ban, catalog.OK) || slices.Contains(policy.Require, catalog.OK):
		return fmt.Errorf("%s: OK is no failure, so it cannot be banned or required", key)
	}
	return each(policy.Ban, func(code catalog.Code) error {
		if slices.Contains(policy.Allow, code) || slices.Contains(policy.Require, code) {
			return fmt.Errorf("%s: %s is banned, and also allowed or required", key, code)
		}
		return nil
	})
}

func validateMethods(pattern string) error {
	service, method, _ := strings.Cut(strings.TrimPrefix(pattern, "/"), "/")
	shaped := service != "" && method != "" && !strings.Contains(method, "/") && !strings.ContainsAny(pattern, " \t")
	if pattern == "*" || shaped && doublestar.ValidatePattern(pattern) {
		return nil
	}
	return fmt.Errorf(`policy: %.100q is not a pattern for methods; write /package.Service/Method, with * for any part, or "*"`, pattern)
}
