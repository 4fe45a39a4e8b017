package serviceconfig_test

import (
	"strings"
	"testing"

	"google.golang.org/grpc/balancer"
	"google.golang.org/grpc/balancer/base"
)

// Every list of up to three of the elements is tried. A program may register any name, so grpc's answer with "mine"
// registered is also the one that we must give for a name that we cannot know to be absent.
func TestBalancersAgreeWithGRPC(t *testing.T) {
	balancer.Register(base.NewBalancerBuilder("mine", nil, base.Config{}))
	elements := []string{
		`{"round_robin": {}}`, `{"round_robin": 1}`, `{"round_robin": 1, "round_robin": {}}`, `{"round_robin": {}, "pick_first": {}}`,
		`{"round_robin": {}, "ROUND_ROBIN": {}}`, `{"ROUND_ROBIN": {}}`, `{"Pick_First": 1}`, `{"roundRobin": {}}`, `{"round-robin": {}}`,
		`{"pick_first": null}`, `{"pick_first": []}`, `{"pick_first": 1, "pick_first": {}}`, `{"pick_first": {"other": 1, "shuffleAddressList": true}}`,
		`{"pick_first": {"SHUFFLEADDRESSLIST": "true"}}`, `{"pick_first": {"shuffleAddressList": 1, "shuffleAddressList": null}}`,
		`{"mine": 1}`, `{}`, `null`, `"round_robin"`, `[]`,
	}
	values := []string{`null`, `[]`, `{}`, `{"round_robin": {}}`, `"round_robin"`, `1`, `1, "loadBalancingConfig": null`, `[], "LOADBALANCINGCONFIG": [{"mine": {}}]`}
	for _, a := range elements {
		values = append(values, "["+a+"]")
		for _, b := range elements {
			values = append(values, "["+a+", "+b+"]")
			for _, c := range elements {
				values = append(values, "["+a+", "+b+", "+c+"]")
			}
		}
	}
	rejected := 0
	for _, value := range values {
		config := `{"loadBalancingConfig": ` + value + `}`
		err := grpcError(t, config)
		if err != nil {
			rejected++
		}
		for _, config := range []string{config, strings.ReplaceAll(config, "mine", "round_robin2")} {
			if ours := weReject(config); ours != (err != nil) {
				t.Fatalf("we reject: %t; grpc: %v\n%s", ours, err, config)
			}
		}
	}
	t.Logf("grpc rejected %d of %d configs", rejected, len(values))
}

func TestEmptyAgreesWithGRPC(t *testing.T) {
	for _, config := range []string{"", " \n", "{}", "null"} {
		if err := grpcError(t, config); weReject(config) != (err != nil) {
			t.Errorf("%q: we disagree with grpc's %v", config, err)
		}
	}
}
