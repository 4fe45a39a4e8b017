package serviceconfig

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

// unknownKey explains a key that grpc skips.
func (r *reader) unknownKey(object *jsontree.Node, member jsontree.Member, in shape) {
	key, quoted := member.Key.Text, shown(member.Key)
	if member.Key.Partial || isRemark(key) || isEmpty(member.Value) {
		return
	}
	meant, isSlip := in.nearest(key)
	home := configShape().home(key)
	_, isName := in.field("service")
	var reason string
	switch {
	case isSlip && in.place == keyPolicy && object.Get(meant) == nil:
		return // checkPolicy reports the field as missing
	case isName && !hasKey(member.Value, keyCodes) && (home == "" || fold(key) == "servicename"):
		r.strayInName(object, member)
		return
	case isSlip:
		reason = fmt.Sprintf("%s is not a key that it reads; write %q", quoted, meant)
	case fold(key) == "hedgingpolicy":
		reason = quoted + " is not implemented in Go, so no call is hedged; use retryPolicy"
	case home != "":
		reason = fmt.Sprintf("%s is read only in %s; move it there", quoted, home) + r.onceMoved(object, member, home)
	case hasKey(member.Value, keyMethodConfig):
		reason = quoted + " wraps the config, so nothing in it is read; put methodConfig at the top level"
	default:
		reason = fmt.Sprintf("%s is not a key of %s; remove or rename it", quoted, in.place)
	}
	if home == keyPolicy || meant == keyName || fold(key) == "hedgingpolicy" || Mentions(key) || hasKey(member.Value, keyCodes) {
		r.add(Ignored, member.Key, key, reason)
	} else {
		r.addMinor(member.Key, key, reason)
	}
}

// onceMoved says why grpc would reject a misplaced policy, or a policy's loose fields, in their proper place.
func (r *reader) onceMoved(object *jsontree.Node, member jsontree.Member, home string) string {
	policy := member
	switch {
	case r.trial:
		return ""
	case home == keyPolicy && object.Get(keyPolicy) == nil:
		policy.Value = object
	case fold(member.Key.Text) != fold(keyPolicy):
		return ""
	}
	moved := reader{trial: true}
	moved.checkShape(policy.Value, policyShape(), keyPolicy)
	if policy.Value.Is(jsontree.Object) {
		moved.checkPolicy(policy)
	}
	const then = ", and mend what grpc would then reject: "
	for _, problem := range moved.Problems {
		if problem.Effect == Rejected {
			return then + strings.TrimSuffix(problem.Reason, olderGRPC)
		}
	}
	if codes := policy.Value.Get(keyCodes); codes != nil {
		for _, element := range readList(codes, true).Elements {
			if element.Rejected {
				return then + element.Written + " is not how it spells any code"
			}
		}
	}
	return ""
}

// strayInName explains an unknown key in a name, which leaves the name wider than was meant.
func (r *reader) strayInName(name *jsontree.Node, member jsontree.Member) {
	key, quoted := member.Key.Text, shown(member.Key)
	switch {
	case name.Partial:
	case name.Get("service") == nil && name.Get("method") == nil:
		r.add(Ignored, member.Key, key, quoted+` is not a key of a name, so the entry covers every method; write "service" and "method"`)
	case name.Get("method") == nil:
		r.add(Ignored, member.Key, key, quoted+` is not a key of a name, so the entry covers the whole service; write "method", with one name for each`)
	default:
		r.addMinor(member.Key, key, quoted+` is not a key of a name; write "service" and "method"`)
	}
}

// isRemark reports whether a key is one of the usual stand-ins for a comment.
func isRemark(key string) bool {
	return strings.IndexAny(key, "_$/#") == 0 || slices.Contains([]string{"comment", "comments", "description", "doc", "note"}, fold(key))
}

// isEmpty reports whether a value sets nothing, as a marshalled struct's unused field does.
func isEmpty(value *jsontree.Node) bool {
	return slices.Contains([]string{"null", `""`, "0", "false", "[]", "{}"}, value.Raw)
}
