package serviceconfig

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

const (
	keyMethodConfig = "methodConfig"
	keyName         = "name"
	keyPolicy       = "retryPolicy"
	keyCodes        = "retryableStatusCodes"
	keyAttempts     = "maxAttempts"
	keyThrottling   = "retryThrottling"
	keyBalancers    = "loadBalancingConfig"
)

// shape is the Go type that grpc decodes a value into.
type shape struct {
	kind   jsontree.Kind // Unknown takes anything
	fields []field
	item   *shape
	// fault says what is wrong with a known scalar of the right kind, or "".
	fault func(*jsontree.Node) string
	// needsValue marks a type that does not take null.
	needsValue bool
	// place names an object of this shape in a sentence.
	place string
}

type field struct {
	key   string
	shape shape
}

func configShape() shape {
	text, number := shape{kind: jsontree.String}, shape{kind: jsontree.Number, fault: floatFault}
	return shape{kind: jsontree.Object, place: "the top-level object", fields: []field{
		{keyMethodConfig, shape{kind: jsontree.Array, item: new(entryShape())}},
		{keyThrottling, shape{kind: jsontree.Object, place: keyThrottling, fields: []field{{"maxTokens", number}, {"tokenRatio", number}}}},
		{"loadBalancingPolicy", text},
		{keyBalancers, shape{}},
		{"healthCheckConfig", shape{kind: jsontree.Object, place: "healthCheckConfig", fields: []field{{"serviceName", text}}}},
	}}
}

func entryShape() shape {
	text, integer := shape{kind: jsontree.String}, shape{kind: jsontree.Number, fault: integerFault}
	name := shape{kind: jsontree.Object, place: "a name", fields: []field{{"service", text}, {"method", text}}}
	return shape{kind: jsontree.Object, place: "a methodConfig entry", fields: []field{
		{keyName, shape{kind: jsontree.Array, item: &name}},
		{keyPolicy, policyShape()},
		{"timeout", shape{kind: jsontree.String, fault: durationFault}},
		{"waitForReady", shape{kind: jsontree.Bool}},
		{"maxRequestMessageBytes", integer},
		{"maxResponseMessageBytes", integer},
	}}
}

func policyShape() shape {
	backoff := shape{kind: jsontree.String, fault: durationFault, needsValue: true}
	return shape{kind: jsontree.Object, place: keyPolicy, fields: []field{
		{keyAttempts, shape{kind: jsontree.Number, fault: integerFault}},
		{"initialBackoff", backoff},
		{"maxBackoff", backoff},
		{"backoffMultiplier", shape{kind: jsontree.Number, fault: floatFault}},
		{keyCodes, shape{kind: jsontree.Array, item: &shape{}}}, // the elements are judged as a CodeList
	}}
}

func (s shape) field(key string) (field, bool) {
	for _, f := range s.fields {
		if strings.EqualFold(f.key, key) {
			return f, true
		}
	}
	return field{}, false
}

// nearest returns the key of s that a key is, or is a typo of.
func (s shape) nearest(key string) (string, bool) {
	key = fold(key)
	for _, f := range s.fields {
		if len(key) < 2*len(f.key) && suggest.Distance(key, f.key) <= min(2, len(f.key)/4) {
			return f.key, true
		}
	}
	return "", false
}

// home returns the place, at or below s, where a key belongs.
func (s shape) home(key string) string {
	if s.item != nil {
		return s.item.home(key)
	}
	for _, f := range s.fields {
		if fold(f.key) == fold(key) {
			return s.place
		}
		if place := f.shape.home(key); place != "" {
			return place
		}
	}
	return ""
}

// checkShape finds what encoding/json refuses to decode, and the keys that it skips.
func (r *reader) checkShape(node *jsontree.Node, want shape, subject string) {
	switch {
	case want.kind == jsontree.Unknown || node.Kind == jsontree.Unknown || node.Kind == jsontree.Null && !want.needsValue:
	case node.Kind != want.kind:
		r.add(Rejected, node, subject, fmt.Sprintf("%s is %s; write %s", subject, node.Kind, want.describe(subject)))
	case node.Kind == jsontree.Array:
		for _, item := range node.Items {
			r.checkShape(item, *want.item, "an element of "+subject)
		}
	case node.Kind == jsontree.Object:
		r.checkMembers(node, want)
	case want.fault != nil:
		if fault := want.fault(node); fault != "" {
			r.add(Rejected, node, subject, subject+" "+shown(node)+" "+fault)
		}
	}
}

func (s shape) describe(subject string) string {
	if s.needsValue || subject == "timeout" {
		return `a string of seconds, such as "0.1s"`
	}
	return s.kind.String()
}

func (r *reader) checkMembers(object *jsontree.Node, want shape) {
	const maxUnknownKeys = 100 // explaining one takes a pass over the object
	unknown := 0
	strayed := false // the fields of a policy that lacks its wrapper are one fault
	for _, member := range object.Members {
		if f, ok := want.field(member.Key.Text); ok {
			r.checkShape(member.Value, f.shape, f.key)
			continue
		}
		if _, ofPolicy := policyShape().field(member.Key.Text); ofPolicy {
			if strayed {
				continue
			}
			strayed = true
		}
		if unknown++; unknown <= maxUnknownKeys {
			r.unknownKey(object, member, want)
		}
	}
}

func integerFault(node *jsontree.Node) string {
	if _, err := strconv.ParseInt(node.Raw, 10, 64); err != nil && !node.Partial {
		return "is not written as an integer"
	}
	return ""
}

func floatFault(node *jsontree.Node) string {
	if _, err := strconv.ParseFloat(node.Raw, 64); err != nil && !node.Partial {
		return "is out of range"
	}
	return ""
}
