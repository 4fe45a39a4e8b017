// Package literals spells its service configs out.
package literals

import (
	"fmt"
	"log"
	"strings"

	"google.golang.org/grpc"
)

func passed() grpc.DialOption {
	return grpc.WithDefaultServiceConfig(`{"methodConfig": [{"name": [{}], "retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE", "INTERNAL"]}}]}`) // want `lists INTERNAL, so a call that failed half way may take effect twice`
}

// want +4 `lists UNKNOWN` `lists NOT_FOUND`
// want +4 `lists RESOURCE_EXHAUSTED`
const NeverPassedHere = `{"MethodConfig": [{"NAME": [{}], "RetryPolicy": {
	"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
	"RetryableStatusCodes": [2, "NOT_FOUND", 14, null,
		"RESOURCE_EXHAUSTED"]}}]}`

const escaped = "{\"methodConfig\": [{\"name\": [{}], \"retryPolicy\": {\"maxAttempts\": 2, \"initialBackoff\": \"1s\", \"maxBackoff\": \"1s\",\n" +
	"\"backoffMultiplier\": 1, \"retryableStatusCodes\": [\"OK\", \"UNAVAILABLE\"]}}]}" // want `lists OK, but success is never retried`

func usedThreeTimes() []grpc.DialOption {
	log.Print("using " + escaped)
	return []grpc.DialOption{grpc.WithDefaultServiceConfig(escaped), grpc.WithDefaultServiceConfig(escaped)}
}

// The only code is reported, but never removed.
var onlyCode = []byte(`{"methodConfig": [{"name": [{}], "retryPolicy": {
	"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
	"retryableStatusCodes": ["ABORTED"]}}]}`) // want `lists ABORTED`

const safe = `{"methodConfig": [
	{"name": [{}], "retryPolicy": {"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, "retryableStatusCodes": ["UNAVAILABLE"]}},
	{"name": [{"service": "bank.v1.Bank", "method": "Pay"}], "timeout": "30s"}
], "retryThrottling": {"maxTokens": 10, "tokenRatio": 0.1}, "loadBalancingConfig": [{"mine": {}}], "_comment": "Pay opts out"}`

const (
	advice         = `Never write "retryableStatusCodes": ["INTERNAL"] in a methodConfig.`
	webhook        = `{"webhook": {"retryableStatusCodes": [502, 503, "5xx"]}}`
	queue          = `{"retryPolicy": {"maxAttempts": 1, "backoff": "100ms"}}`
	unrelated      = `{"methodConfig": "fast"}`
	resolverRecord = `[{"serviceConfig": {"methodConfig": [{"name": [{}], "retryPolicy": {"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, "retryableStatusCodes": ["UNAVAILABLE"]}}]}}]`
)

func searched(config string) error {
	if strings.Contains(config, `"retryableStatusCodes": ["INTERNAL"]`) {
		return fmt.Errorf(`"retryableStatusCodes": ["INTERNAL"] is not allowed`)
	}
	return nil
}
