package serviceconfig

import (
	"regexp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

var (
	methodConfigKey = regexp.MustCompile(`(?i)"methodConfig"\s*:\s*\[`)
	opensConfig     = regexp.MustCompile(`(?i)^[^{\["]*\{[^{\[]*"(methodConfig|loadBalancingConfig)"\s*:\s*\[`)
	codesKey        = regexp.MustCompile(`(?i)"retryableStatusCodes"\s*:\s*`)
)

// Mentions reports whether a text, a key or a Go name has a word that only retry settings use.
// It is the cheap test that spares most packages and files any further work.
func Mentions(text string) bool {
	if !hasWord(text) {
		return false
	}
	text = fold(text)
	return strings.Contains(text, "methodconfig") || strings.Contains(text, "retrypolicy") || strings.Contains(text, "retryablestatuscodes")
}

// EvidenceOfFile reads what a .json file says about itself. Unlike a string, a file with methodConfig at its top is no fragment.
// An empty file has only its name to go by.
func EvidenceOfFile(name, content string) Evidence {
	if opensConfig.MatchString(content) || strings.TrimSpace(content) == "" && EvidenceOfName(name) == Meant {
		return Passed
	}
	return EvidenceOfName(name)
}

// MayName reports whether an identifier is that of a service config or of a part of one.
func MayName(name string) bool {
	const shortest = len("svcConfig")
	return len(name) >= shortest && hasWord(name) && (Mentions(name) || EvidenceOfName(name) == Meant)
}

// IsCodesKey reports whether grpc reads the key as a list of codes to retry.
func IsCodesKey(key string) bool { return strings.EqualFold(key, keyCodes) }

// EvidenceOfName reads what the name of a variable, a function or a file says about the text in it.
func EvidenceOfName(name string) Evidence {
	if !hasWord(name) {
		return Found
	}
	name = strings.TrimSuffix(strings.TrimSuffix(fold(name), "json"), ".")
	if strings.HasSuffix(name, "serviceconfig") || strings.HasSuffix(name, "svcconfig") {
		return Meant
	}
	return Found
}

// hasWord looks for "retry" or "config" without allocating, as it runs on every name and string of a package.
func hasWord(text string) bool {
	return strings.Contains(text, "etry") || strings.Contains(text, "onfig") || strings.Contains(text, "ETRY") || strings.Contains(text, "ONFIG")
}

// fold drops what differs between camel, snake and kebab case.
func fold(name string) string {
	return strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(name, "_", ""), "-", ""))
}

// isWhole reports whether valid JSON is a service config, as opposed to a part of one or something else.
func isWhole(root *jsontree.Node, evidence Evidence) bool {
	if evidence == Passed || evidence == Piece {
		return evidence == Passed
	}
	hasPolicy := hasKey(root, keyCodes)
	for _, member := range root.Members {
		meant, _ := configShape().nearest(member.Key.Text)
		if meant == keyMethodConfig && hasKey(member.Value, keyPolicy, keyCodes, "hedgingPolicy", "service", "timeout", "waitForReady") || meant != "" && hasPolicy {
			return true
		}
	}
	return evidence == Meant && root.Is(jsontree.Object) && (root.Get(keyPolicy) != nil || root.Get(keyCodes) != nil) && hasPolicy
}

// hasKey reports whether one of the keys, in any spelling, occurs at or below a node.
func hasKey(node *jsontree.Node, keys ...string) bool {
	for member := range node.Descendants() {
		if slices.ContainsFunc(keys, func(key string) bool { return fold(key) == fold(member.Key.Text) }) {
			return true
		}
	}
	return false
}

// isBroken reports whether a text that does not parse is a faulty config, and not a fragment or a template.
func isBroken(text string, evidence Evidence, err *jsontree.SyntaxError) bool {
	if evidence == Piece || strings.Contains(text, jsontree.Hole) {
		return false
	}
	if evidence == Passed {
		return true
	}
	text = strings.TrimSpace(strings.TrimPrefix(text, "\ufeff"))
	return !err.Word && strings.HasPrefix(text, "{") && strings.HasSuffix(text, "}") &&
		strings.Count(text, "{") == strings.Count(text, "}") && methodConfigKey.MatchString(text)
}

// IsJSONLike reports whether a text starts the way a piece of JSON does, as opposed to prose that quotes some.
func IsJSONLike(text string) bool {
	text = strings.TrimLeft(text, " \t\r\n\ufeff"+jsontree.Hole)
	return text != "" && strings.IndexByte(`{}[],"`, text[0]) >= 0
}
