// Package marshalled makes its service configs with encoding/json.
package marshalled

import (
	"encoding/json"
	"fmt"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
)

type config struct {
	MethodConfig []entry `json:"methodConfig"`
	Balancer     string  `json:"loadBalancingPolicy,omitempty"`
	Owner        string  `json:"-"`
}

type entry struct {
	Name   []map[string]string `json:"name"`
	Policy *policy             `json:"retryPolicy,omitempty"`
}

type policy struct {
	backoff
	MaxAttempts int
	Codes       []string `json:"retryableStatusCodes"`
}

type backoff struct {
	InitialBackoff, MaxBackoff string
	BackoffMultiplier          float64
}

var (
	gentle      = backoff{"0.1s", "1s", 1.5}
	everyMethod = []map[string]string{{}}
)

func structs() (grpc.DialOption, error) {
	value := config{Owner: "payments", MethodConfig: []entry{{
		Name:   everyMethod,
		Policy: &policy{gentle, 3, []string{"UNAVAILABLE", "UNKNOWN"}}, // want `lists UNKNOWN`
	}}}
	text, err := json.Marshal(&value)
	return grpc.WithDefaultServiceConfig(string(text)), err
}

func maps() []byte {
	text, _ := json.MarshalIndent(map[string]any{"methodConfig": []any{map[string]any{
		"name": []any{struct{}{}},
		"retryPolicy": map[string]any{
			"maxAttempts": 3.0, "backoffMultiplier": 2, "initialBackoff": "1s",
			"maxBackoff": time.Minute, // want `maxBackoff is a number; write a string of seconds`
			"retryableStatusCodes": []codes.Code{
				codes.Unavailable, // an outage
				codes.Internal,    // want `lists INTERNAL`
			},
		},
	}}}, "", "  ")
	return text
}

func encode(value config) string {
	text, err := json.Marshal(value)
	if err != nil {
		return ""
	}
	return string(text)
}

func zeroField() string {
	return encode(config{MethodConfig: []entry{{Name: everyMethod, Policy: &policy{ // want `maxAttempts is 0 and counts the first call`
		backoff: gentle,
		Codes:   []string{codes.Unavailable.String()}, // want `"Unavailable" is not how it spells the code`
	}}}})
}

func computed(attempts int, first time.Duration, listed []string) string {
	return encode(config{MethodConfig: []entry{{Name: everyMethod, Policy: &policy{
		backoff{fmt.Sprintf("%gs", first.Seconds()), first.String(), 2}, attempts, listed,
	}}}})
}

// The literal alone would be rejected, but it is filled in afterwards.
func filledIn() string {
	p := &policy{backoff: gentle}
	p.MaxAttempts = 3
	p.Codes = []string{"UNAVAILABLE", "ABORTED"} // want `lists ABORTED`
	return encode(config{MethodConfig: []entry{{Name: everyMethod, Policy: p}}})
}

func withDefaults(p *policy) { p.MaxAttempts = 3 }

func filledInByHelper() string {
	p := policy{backoff: gentle, Codes: []string{"UNAVAILABLE"}}
	withDefaults(&p)
	return encode(config{MethodConfig: []entry{{Name: everyMethod, Policy: &p}}})
}

type seconds time.Duration

func (s seconds) MarshalJSON() ([]byte, error) {
	return fmt.Appendf(nil, `"%gs"`, time.Duration(s).Seconds()), nil
}

func ownMarshaller() ([]byte, error) {
	return json.Marshal(map[string]any{"methodConfig": []map[string]any{{"name": everyMethod, "timeout": seconds(time.Second)}}})
}

type webhook struct{ RetryableStatusCodes []int }

func httpStatuses() ([]byte, error) {
	return json.Marshal(webhook{RetryableStatusCodes: []int{502, 503}})
}
