// Package retryable reports retry policies that repeat the wrong calls or do nothing.
package retryable

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

func rules() []report.Rule {
	return []report.Rule{
		{
			ID: retry.RuleUnsafeCode, Severity: report.Error,
			What: "A code other than UNAVAILABLE in a retry list. It reads `retryableStatusCodes` in literals, constants, concatenations, `fmt.Sprintf`, marshalled structs and maps and embedded files, go-grpc-middleware's `WithCodes` and `gax.OnCodes`. RESOURCE_EXHAUSTED is a warning, and so are INTERNAL, UNKNOWN and ABORTED when every method covered is declared idempotent.",
			Why:  "A call that failed half way may take effect twice, and one that was refused will be refused again. AIP-194 advises retrying UNAVAILABLE alone.",
			Bad: declared(`{"methodConfig": [{
	"name": [{"service": "shop.v1.Shop"}],
	"retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE", "INTERNAL"]
	}
}]}`),
			Good: declared(`{"methodConfig": [{
	"name": [{"service": "shop.v1.Shop"}],
	"retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE"]
	}
}]}`),
			Limits:   "Codes that are chosen at run time, or by a `WithRetriable` function, are not seen. A finding in an embedded file is placed on its `//go:embed` line, with the file's own position in the message. A test that is about retries, or that expects an error, passes.",
			Settings: "`retry-codes` lists the codes that may be retried besides UNAVAILABLE.",
			Fix:      "Removes the code, unless that would leave the list with no code that may be retried.",
		},
		{
			ID: retry.RuleRejected, Severity: report.Error,
			What: "A service config that grpc rejects. The causes are bad JSON, a wrong type, a missing policy field, a duration that is not in seconds, a misspelt code and a name given twice.",
			Why:  "`grpc.NewClient` fails, so the program finds out only when it runs. Before 1.70, grpc dropped an incomplete policy without a word.",
			Bad: declared(`{"methodConfig": [{
	"name": [{"service": "shop.v1.Shop"}],
	"retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "100ms", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE"]
	}
}]}`),
			Good: declared(`{"methodConfig": [{
	"name": [{"service": "shop.v1.Shop"}],
	"retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE"]
	}
}]}`),
			Limits: "A fragment or a part that is known only at run time is never blamed. A balancer other than pick_first and round_robin is taken to be registered, and its settings are not checked. A config of more than 4 MiB or 10,000 levels is not checked: the command says so and exits 2, and other drivers give a finding.",
			Fix:    "Corrects a misspelt code, or removes it if it is unsafe to retry.",
		},
		{
			ID: retry.RuleIgnored, Severity: report.Error,
			What: "A part of a service config that grpc silently ignores. That is a misspelt or misplaced key, an entry with no name, a hedging policy, throttling that stops the first retry, or a config that a later option replaces. It is a warning for `maxAttempts` over the cap of 5, and for a key that has nothing to do with retries.",
			Why:  "The client starts and seems to be configured, and the first outage shows that it never retried.",
			Bad: declared(`{"methodConfig": [{
	"name": [{"service": "shop.v1.Shop"}],
	"retry_policy": {
		"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE"]
	}
}]}`),
			Good: declared(`{"methodConfig": [{
	"name": [{"service": "shop.v1.Shop"}],
	"retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE"]
	}
}]}`),
			Limits: "A narrower entry with no policy passes, as that is how a method opts out. So do keys such as `_comment`. For a misplaced policy, the finding also says if grpc would reject it once moved. A policy outside `methodConfig` is reported only if the text is evidently a whole config: passed to grpc, named so, or with other top-level keys.",
		},
		{
			ID: retry.RuleNoMatch, Severity: report.Error,
			What: "A name in a service config that no call can have. Names are those on the wire: the service with its proto package, exact letter case, no slashes and no wildcards.",
			Why:  "grpc accepts any name, and the entry's policy and timeout then apply to nothing.",
			Bad: declared(`{"methodConfig": [{
	"name": [{"service": "shop.v1.Shop", "method": "*"}],
	"retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE"]
	}
}]}`),
			Good: declared(`{"methodConfig": [{
	"name": [{"service": "shop.v1.Shop"}],
	"retryPolicy": {
		"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
		"retryableStatusCodes": ["UNAVAILABLE"]
	}
}]}`),
			Limits: "Names are compared with the generated services that the package can see. A service that is out of sight passes, unless its name is a near miss of one in sight.",
		},
	}
}

// declared returns the declaration of a config, whose backquotes cannot stand in a raw string.
func declared(config string) string { return "const serviceConfig = `" + config + "`" }
