// Package serviceconfig_test checks our reading of service configs against grpc's own parser.
package serviceconfig_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/serviceconfig"
)

func TestRejectedAgreesWithGRPC(t *testing.T) {
	const configs = 10_000
	g := generator{rand.New(rand.NewPCG(194, 6))}
	rejected, disagreements := 0, 0
	for range configs {
		config := g.damage(g.config())
		err := grpcError(t, config)
		if err != nil {
			rejected++
		}
		if ours := weReject(config); ours != (err != nil) {
			t.Errorf("we reject: %t; grpc: %v\n%s", ours, err, config)
			if disagreements++; disagreements == 10 {
				t.FailNow()
			}
		}
	}
	if rejected < configs/4 || rejected > configs*3/4 {
		t.Errorf("grpc rejected %d of %d configs, so one answer is hardly tested", rejected, configs)
	}
}

// grpcError makes a new client, which is idle: it parses the config, and neither resolves nor dials.
func grpcError(t *testing.T, config string) error {
	t.Helper()
	conn, err := grpc.NewClient("passthrough:///unused", grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithDefaultServiceConfig(config))
	if err != nil {
		return err
	}
	if err := conn.Close(); err != nil {
		t.Fatal(err)
	}
	return nil
}

func weReject(text string) bool {
	config := serviceconfig.Read(text, serviceconfig.Passed, nil)
	return slices.ContainsFunc(config.Problems, func(p serviceconfig.Problem) bool { return p.Effect == serviceconfig.Rejected }) ||
		slices.ContainsFunc(config.Lists, func(list serviceconfig.CodeList) bool {
			return slices.ContainsFunc(list.Elements, func(e serviceconfig.Element) bool { return e.Rejected })
		})
}

// generator makes configs that are mostly right, so that a single oddity usually decides.
type generator struct{ *rand.Rand }

func (g generator) rarely() bool { return g.IntN(50) == 0 }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

// value returns the usual value, or now and then an odd one or one of another type.
func (g generator) value(usual string, odd ...string) string {
	switch {
	case len(odd) > 0 && g.IntN(14) == 0:
		return g.pick(odd...)
	case g.rarely():
		return g.pick("null", "null", "true", "0", "7", `""`, `"x"`, "[]", "{}", "[null]", `["x"]`)
	}
	return usual
}

// object takes keys and values in turn. An empty value leaves its key out.
func (g generator) object(pairs ...string) string {
	var members []string
	for pair := range slices.Chunk(pairs, 2) {
		key, value := pair[0], pair[1]
		if value == "" || g.rarely() {
			continue
		}
		if g.rarely() {
			key = g.pick(strings.ToUpper(key), strings.ToLower(key), key+"s", "_"+key)
		}
		if g.rarely() {
			members = append(members, `"`+key+`": `+g.pick("null", "1", `"1s"`)) // a duplicate, which the next overrides
		}
		members = append(members, `"`+key+`": `+value)
	}
	return g.value("{" + strings.Join(members, ", ") + "}")
}

func (g generator) list(most int, element func() string) string {
	elements := make([]string, 1+g.IntN(most))
	for i := range elements {
		elements[i] = element()
	}
	return g.value("[" + strings.Join(elements, ", ") + "]")
}

func (g generator) maybe(value string) string { return g.pick(value, "", "", "") }

func (g generator) config() string {
	return g.object(
		"methodConfig", g.list(2, g.entry),
		"retryThrottling", g.maybe(g.object("maxTokens", g.value("10", "1", "1000", "1000.5", "-1", "1e999"), "tokenRatio", g.value("0.1", "0", "-0.1", "3"))),
		"loadBalancingPolicy", g.maybe(g.value(`"round_robin"`, `"roundrobin"`)),
		"loadBalancingConfig", g.maybe(g.value(`[{"round_robin": {}}]`, `[{"roundrobin": {}}]`, `[{}]`, `[{"round_robin": {}}, {}]`, `[{"round_robin": {}}, 1]`, `{"round_robin": {}}`)),
		"healthCheckConfig", g.maybe(g.object("serviceName", g.value(`"a.B"`))),
		"retryPolicy", g.maybe(g.policy()),
	)
}

func (g generator) entry() string {
	return g.object(
		"name", g.list(2, func() string {
			return g.object("service", g.value(g.pick(`"a.B"`, `"a.C"`, `"a.D"`, `"a.E"`), `"*"`, `"a.B/"`, `""`), "method", g.pick("", g.value(g.pick(`"Get"`, `"Put"`))))
		}),
		"retryPolicy", g.pick(g.policy(), g.policy(), ""),
		"timeout", g.maybe(g.duration()),
		"waitForReady", g.maybe(g.value("true", `"true"`)),
		"maxRequestMessageBytes", g.maybe(g.value("1024", "-1", "1.5", "1e3", "99999999999999999999")),
		"hedgingPolicy", g.maybe(g.value(`{"nonFatalStatusCodes": ["junk"]}`)),
	)
}

func (g generator) policy() string {
	return g.object(
		"maxAttempts", g.value("3", "1", "2", "20", "-2", "3.0", `"3"`),
		"initialBackoff", g.duration(),
		"maxBackoff", g.duration(),
		"backoffMultiplier", g.value("2", "0.5", "0", "-0", "-1", `"2"`, "1e-400"),
		"retryableStatusCodes", g.list(2, func() string {
			return g.value(g.pick(`"UNAVAILABLE"`, `"INTERNAL"`, "14"),
				`"OK"`, `"CANCELLED"`, `"CANCELED"`, `"unavailable"`, `"14"`, "14.0", "16", "17", "-1", `" UNAVAILABLE"`, `"\u0055NAVAILABLE"`)
		}),
	)
}

func (g generator) duration() string {
	return g.value(`"0.1s"`, `".01s"`, `"1.s"`, `"+1s"`, `"-1s"`, `"--1s"`, `"0s"`, `".s"`, `"s"`, `"1.-5s"`, `"100ms"`, `"1m0s"`, `"1"`, `"1S"`, `"1e-3s"`,
		`"0.000000001s"`, `"0.0000000001s"`, `"315576000000s"`, `"315576000001s"`, `"1.2.3s"`)
}

// damage now and then breaks the syntax.
func (g generator) damage(config string) string {
	if g.IntN(20) > 0 {
		return config
	}
	marks := []int{0, len(config)}
	for i, c := range config {
		if strings.ContainsRune("}],", c) {
			marks = append(marks, i)
		}
	}
	at := marks[g.IntN(len(marks))]
	return config[:at] + g.pick(",", " ", "\n", "\ufeff", "// note\n", "}", `"`, "x") + config[at:]
}
