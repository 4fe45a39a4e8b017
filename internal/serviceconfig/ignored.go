package serviceconfig

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/jsontree"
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
		reason = fmt.Sprintf("%s is read only in %s; move it there", quoted, home)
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
