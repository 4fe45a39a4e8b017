package serviceconfig

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

// The balancers that every program has. It may register any other name.
const (
	pickFirst  = "pick_first"
	roundRobin = "round_robin"
)

const balancersForm = `; write a list such as [{"round_robin": {}}]`

// checkBalancers follows grpc, which decodes the whole list and then takes the first balancer that is registered.
func (r *reader) checkBalancers(root *jsontree.Node) {
	var choices *jsontree.Node
	for _, member := range root.Members { // unlike in Get, a later null takes back any value
		if strings.EqualFold(member.Key.Text, keyBalancers) {
			choices = member.Value
		}
	}
	if choices.Absent() {
		if policy := root.Get("loadBalancingPolicy"); policy.Known(jsontree.String) && misspeltBalancer(policy) != "" {
			r.addMinor(policy, policy.Text, misspeltBalancer(policy))
		}
		return
	}
	if choices.Partial {
		return
	}
	if len(choices.Items) == 0 {
		r.add(Rejected, choices, keyBalancers, keyBalancers+" lists no balancer"+balancersForm)
		return
	}
	for _, choice := range choices.Items {
		if !choice.Partial && !choice.Absent() && !choice.Is(jsontree.Object) {
			r.malformedChoice(choice)
			return
		}
	}
	r.chooseBalancer(choices.Items)
}

func (r *reader) chooseBalancer(choices []*jsontree.Node) {
	skipped := 0
	for _, choice := range choices {
		if choice.Partial {
			break
		}
		chosen, ok := onlyKey(choice)
		if !ok {
			r.malformedChoice(choice)
			return
		}
		if chosen.Key.Text == pickFirst {
			r.checkPickFirst(chosen.Value)
		}
		if misspeltBalancer(chosen.Key) == "" {
			break
		}
		skipped++
	}
	for _, choice := range choices[:skipped] {
		if name := choice.Members[0].Key; skipped == len(choices) {
			r.add(Rejected, name, name.Text, misspeltBalancer(name))
		} else {
			r.addMinor(name, name.Text, misspeltBalancer(name))
		}
	}
}

func (r *reader) malformedChoice(choice *jsontree.Node) {
	r.add(Rejected, choice, keyBalancers, "an element of "+keyBalancers+" is not an object with one key"+balancersForm)
}

// onlyKey reads an object as a Go map does: keys differ by letter case, and the last of equal ones counts.
func onlyKey(object *jsontree.Node) (jsontree.Member, bool) {
	if len(object.Members) == 0 {
		return jsontree.Member{}, false
	}
	last := object.Members[len(object.Members)-1]
	return last, !slices.ContainsFunc(object.Members, func(member jsontree.Member) bool { return member.Key.Text != last.Key.Text })
}

func (r *reader) checkPickFirst(config *jsontree.Node) {
	const shuffle = "shuffleAddressList"
	if !config.Is(jsontree.Object) {
		r.checkShape(config, shape{kind: jsontree.Object}, pickFirst)
	}
	for _, member := range config.Members {
		if strings.EqualFold(member.Key.Text, shuffle) {
			r.checkShape(member.Value, shape{kind: jsontree.Bool}, shuffle)
		}
	}
}

// misspeltBalancer returns the advice for a name that misses a built-in balancer narrowly, or "".
// One with a digit, such as round_robin2, is taken for the program's own.
func misspeltBalancer(name *jsontree.Node) string {
	for _, builtIn := range []string{roundRobin, pickFirst} {
		if name.Text == builtIn || suggest.Distance(name.Text, builtIn) > 1 || strings.ContainsAny(name.Text, "0123456789") {
			continue
		}
		advice := fmt.Sprintf("no balancer is named %s; write %q", shown(name), builtIn)
		if strings.EqualFold(name.Text, builtIn) {
			advice += " (before 1.82, grpc takes any letter case)"
		}
		return advice
	}
	return ""
}
