package serviceconfig

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

// defaultAttemptCap is where grpc caps maxAttempts, unless WithMaxCallAttempts raises it.
const defaultAttemptCap = 5

// checkConfig applies the checks that grpc makes after decoding.
func (r *reader) checkConfig(root *jsontree.Node) {
	r.checkBalancers(root)
	entries := root.Get(keyMethodConfig)
	if !entries.Is(jsontree.Array) {
		return
	}
	named := map[name]bool{}
	for _, entry := range entries.Items {
		if entry.Get(keyName).Absent() {
			r.nameless(entry)
			continue
		}
		r.checkNames(entry.Get(keyName), named)
		if policy := entry.Find(keyPolicy); policy.Value.Is(jsontree.Object) {
			r.checkPolicy(policy)
		}
	}
	if throttling := root.Find(keyThrottling); throttling.Value.Is(jsontree.Object) {
		r.checkThrottling(throttling)
	}
}

func (r *reader) nameless(entry *jsontree.Node) {
	explained := slices.ContainsFunc(entry.Members, func(member jsontree.Member) bool {
		meant, _ := entryShape().nearest(member.Key.Text)
		return meant == keyName && !isEmpty(member.Value)
	})
	if entry.Known(jsontree.Object) && len(entry.Members) > 0 && !explained {
		r.add(Ignored, entry, keyName, `a methodConfig entry with no "name" applies to no call; add "name": [{}] for every method, or name a service`)
	}
}

// olderGRPC qualifies the rejections that are recent.
const olderGRPC = " (before 1.70, grpc drops the policy instead)"

func (r *reader) checkPolicy(policy jsontree.Member) {
	var missing []string
	for _, f := range policyShape().fields {
		value := policy.Value.Get(f.key)
		if value != nil && (value.Kind != jsontree.Null || f.shape.needsValue) {
			r.checkPolicyField(f.key, value)
			continue
		}
		if policy.Value.Partial {
			continue
		}
		if typo := typoOf(f.key, policy.Value); typo != nil {
			r.add(Rejected, typo, f.key, fmt.Sprintf("%s is not a key that it reads, so retryPolicy lacks a field; write %q%s", shown(typo), f.key, olderGRPC))
		} else {
			missing = append(missing, f.key)
		}
	}
	if missing != nil {
		list := strings.Join(missing, ", ")
		r.add(Rejected, policy.Key, list, "retryPolicy lacks "+list+"; all five fields are required"+olderGRPC)
	}
}

// typoOf returns the key of a policy that is a misspelling of key, or nil.
func typoOf(key string, policy *jsontree.Node) *jsontree.Node {
	for _, member := range policy.Members {
		if meant, _ := policyShape().nearest(member.Key.Text); meant == key && !strings.EqualFold(member.Key.Text, key) {
			return member.Key
		}
	}
	return nil
}

func (r *reader) checkPolicyField(key string, value *jsontree.Node) {
	switch key {
	case keyCodes:
		if value.Known(jsontree.Array) && len(value.Items) == 0 {
			r.add(Rejected, value, key, key+` is empty; list "UNAVAILABLE", or remove the policy`+olderGRPC)
		}
	case keyAttempts:
		attempts, err := strconv.ParseInt(value.Raw, 10, 64)
		if err == nil && attempts <= 1 {
			r.add(Rejected, value, key, key+" is "+value.Raw+" and counts the first call; write 2 or more"+olderGRPC)
		} else if err == nil && attempts > defaultAttemptCap {
			r.add(Capped, value, key, fmt.Sprintf("%s %d is capped at %d; lower it, or raise the cap with grpc.WithMaxCallAttempts", key, attempts, defaultAttemptCap))
		}
	default:
		if size, ok := magnitude(value); ok && size <= 0 && value.Is(jsontree.Number) == (key == "backoffMultiplier") {
			r.add(Rejected, value, key, key+" is "+shown(value)+"; it must be above zero"+olderGRPC)
		}
	}
}

// magnitude reads a known number or duration.
func magnitude(value *jsontree.Node) (float64, bool) {
	if value.Known(jsontree.String) {
		return parseDuration(value.Text)
	}
	number, err := strconv.ParseFloat(value.Raw, 64)
	return number, err == nil
}

func (r *reader) checkThrottling(throttling jsontree.Member) {
	const mostTokens, tokensForOneRetry = 1000, 2
	for _, key := range []string{"maxTokens", "tokenRatio"} {
		value := throttling.Value.Get(key)
		if value.Absent() && !throttling.Value.Partial {
			r.add(Rejected, throttling.Key, key, "retryThrottling lacks "+key+"; both of its fields are required")
		}
		if !value.Known(jsontree.Number) {
			continue
		}
		switch size, ok := magnitude(value); {
		case !ok:
		case size <= 0:
			r.add(Rejected, value, key, key+" is "+shown(value)+"; it must be above zero")
		case key == "maxTokens" && size > mostTokens:
			r.add(Rejected, value, key, fmt.Sprintf("%s is %s; it may be %d at most", key, shown(value), mostTokens))
		case key == "maxTokens" && size <= tokensForOneRetry:
			r.add(Ignored, value, key, key+" "+shown(value)+" throttles even the first retry, so no retry policy applies; raise it")
		}
	}
}
