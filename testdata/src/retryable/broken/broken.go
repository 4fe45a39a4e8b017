// Package broken has service configs that grpc rejects or ignores.
package broken

import (
	"google.golang.org/grpc"
	"google.golang.org/grpc/resolver"
)

const (
	policy = `{"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, "retryableStatusCodes": ["UNAVAILABLE"]}`
	head   = `{"methodConfig": [{"name": [{}], "retryPolicy": {"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, `
)

const (
	lacksFields  = `{"methodConfig": [{"name": [{}], "retryPolicy": {"maxAttempts": 2, "retryableStatusCodes": [14]}}]}` // want `rejects .* lacks initialBackoff, maxBackoff, backoffMultiplier`
	snakeField   = head + `"retryable_status_codes": ["UNAVAILABLE"]}}]}`                                                // want `rejects .* write "retryableStatusCodes"`
	lowerCase    = head + `"retryableStatusCodes": ["unavailable"]}}]}`                                                  // want `rejects .* write "UNAVAILABLE"`
	unsafeSlip   = head + `"retryableStatusCodes": ["UNAVAILABLE", "CANCELED"]}}]}`                                      // want `not how it spells CANCELLED, which is unsafe to retry anyway`
	noCode       = head + `"retryableStatusCodes": [503]}}]}`                                                            // want `rejects .* 503 is no code`
	comma        = `{"methodConfig": [{"name": [{}], "timeout": "1s"},]}`                                                // want `rejects .* trailing comma`
	twice        = `{"methodConfig": [{"name": [{}], "timeout": "1s"}, {"name": [{"service": ""}]}]}`                    // want `rejects .* named twice`
	snakeTop     = `{"method_config": [{"name": [{}], "retryPolicy": ` + policy + `}]}`                                  // want `ignores .* write "methodConfig"`
	nameless     = `{"methodConfig": [{"retryPolicy": ` + policy + `}]}`                                                 // want `ignores .* no "name"`
	widened      = `{"methodConfig": [{"name": [{"serviceName": "a.B"}], "retryPolicy": ` + policy + `}]}`               // want `ignores .* covers every method`
	hedged       = `{"methodConfig": [{"name": [{}], "hedgingPolicy": {"nonFatalStatusCodes": ["INTERNAL"]}}]}`          // want `ignores .* no call is hedged`
	noNames      = `{"methodConfig": [{"name": [], "retryPolicy": ` + policy + `}]}`                                     // want `matches no call: "name" is an empty list`
	wildcard     = `{"methodConfig": [{"name": [{"service": "*"}], "retryPolicy": ` + policy + `}]}`                     // want `matches no call: .* no wildcards`
	outOfSight   = `{"methodConfig": [{"name": [{"service": "bank.v1.Bank", "method": "Pay"}], "retryPolicy": ` + policy + `}]}`
	capElsewhere = `{"methodConfig": [{"name": [{}], "retryPolicy": {"maxAttempts": 9, "initialBackoff": "1s", "maxBackoff": "1s", "backoffMultiplier": 1, "retryableStatusCodes": [14]}}]}`

	// Only its name says that this is a whole config.
	DefaultServiceConfig = `{"retryPolicy": ` + policy + `}` // want `ignores .* "retryPolicy" is read only in a methodConfig entry`
)

var _ = []grpc.DialOption{
	grpc.WithDefaultServiceConfig(""),                                                          // want `rejects .* it is empty`
	grpc.WithDefaultServiceConfig("round_robin"),                                               // want `rejects .* it is not JSON`
	grpc.WithDefaultServiceConfig(`{"serviceConfig": {"methodConfig": [{"name": [{}]}]}}`),     // want `ignores .* wraps the config`
	grpc.WithDefaultServiceConfig(`{"loadBalancingConfig": [{"roundrobin": {}}]}`),             // want `rejects .* write "round_robin"`
	grpc.WithDefaultServiceConfig(head + `"maxAttempts": 9, "retryableStatusCodes": [14]}}]}`), // want `maxAttempts 9 is capped at 5`
	grpc.WithDefaultServiceConfig("{}"),
}

func dial(config string) grpc.DialOption { return grpc.WithDefaultServiceConfig(config) }

var _ = dial(`{"retryPolicy": ` + policy + `}`) // want `ignores .* "retryPolicy" is read only`

func dialIfSet(config string) grpc.DialOption {
	if config == "" {
		return grpc.EmptyDialOption{}
	}
	return grpc.WithDefaultServiceConfig(config)
}

var _ = dialIfSet("")

func chosen(retry bool) grpc.DialOption {
	config := ""
	if retry {
		config = `{"retryPolicy": ` + policy + `}` // want `ignores .* "retryPolicy" is read only`
	}
	return grpc.WithDefaultServiceConfig(config)
}

func resolve(conn resolver.ClientConn) {
	conn.ParseServiceConfig(`[]`) // want `rejects .* the config is a list; write an object`
}

func twoConfigs() (*grpc.ClientConn, error) {
	return grpc.NewClient("passthrough:///shop",
		grpc.WithDefaultServiceConfig(`{"methodConfig": [{"name": [{}], "retryPolicy": `+policy+`}]}`), // want `a later WithDefaultServiceConfig replaces it`
		grpc.WithDefaultServiceConfig(`{"loadBalancingPolicy": "round_robin"}`),
	)
}
