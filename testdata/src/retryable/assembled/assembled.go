// Package assembled puts its service configs together from pieces.
package assembled

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"strings"
	"text/template"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
)

const (
	head    = `{"methodConfig": [{"name": [{}], "retryPolicy": {`
	backoff = `"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, `
	list    = `"retryableStatusCodes": [`
	tail    = `]}}]}`
)

func concatenated() grpc.DialOption {
	const listed = `"UNAVAILABLE", "ABORTED"` // want `lists ABORTED`
	return grpc.WithDefaultServiceConfig(head + backoff + list + listed + tail)
}

func grown(eager bool) grpc.DialOption {
	config := head + backoff
	config += list + `"UNAVAILABLE"`
	if eager {
		config += `, "UNKNOWN"` // want `lists UNKNOWN`
	}
	config = config + tail
	return grpc.WithDefaultServiceConfig(config)
}

func built(attempts int) grpc.DialOption {
	var b strings.Builder
	b.WriteString(head)
	fmt.Fprintf(&b, `"maxAttempts": %d, "initialBackoff": "1s", "maxBackoff": "1s", "backoffMultiplier": 2, `, attempts)
	b.WriteString(list + `"DATA_LOSS"`) // want `lists DATA_LOSS`
	b.WriteString(tail)
	return grpc.WithDefaultServiceConfig(b.String())
}

func formatted(extra string) string {
	return fmt.Sprintf(head+backoff+list+`%q, "%s", %d, %[1]q, %[4]s`+tail,
		"UNAVAILABLE",
		"INTERNAL",     // want `lists INTERNAL`
		codes.NotFound, // want `lists NOT_FOUND`
		extra)
}

func joined() string {
	names := []string{"UNAVAILABLE", "CANCELLED"} // want `lists CANCELLED`
	return head + backoff + list + `"` + strings.Join(names, `", "`) + `"` + tail
}

func retrying(code string) string { return head + backoff + list + strconv.Quote(code) + tail }

var (
	throughHelper     = grpc.WithDefaultServiceConfig(retrying("UNIMPLEMENTED")) // want `lists UNIMPLEMENTED`
	throughHelperSafe = grpc.WithDefaultServiceConfig(retrying("UNAVAILABLE"))
)

func replaced() grpc.DialOption {
	const pattern = head + backoff + list + `"CODE"` + tail
	return grpc.WithDefaultServiceConfig(strings.ReplaceAll(pattern, "CODE", "UNKNOWN")) // want `lists UNKNOWN`
}

func goNames() string {
	return fmt.Sprintf(head+backoff+list+`%q`+tail, codes.Unavailable) // want `"Unavailable" is not how it spells the code`
}

func goDurations(millis int) string {
	return fmt.Sprintf(head+`"maxAttempts": 2, "backoffMultiplier": 2, "initialBackoff": "%s", `+
		`"maxBackoff": "%dms", `+list+"14"+tail,
		100*time.Millisecond, millis) // want `initialBackoff "100ms" is not a plain number of seconds; write "0.1s"` `maxBackoff "...ms" is not`
}

// A fragment's codes are judged, and nothing else about it.
const (
	Fragment     = `"retryPolicy": {"retryableStatusCodes": ["INTERNAL"]},` // want `lists INTERNAL`
	SafeFragment = `{"methodConfig": [{"name": [{}], "retryPolicy": {"retryableStatusCodes": ["UNAVAILABLE"]`
	Policy       = `{"maxAttempts": 2, "retryableStatusCodes": ["UNAVAILABLE"]}`
	Entry        = `{"name": [{}], "retryPolicy": {"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, "retryableStatusCodes": ["UNAVAILABLE"]}}`
	Format       = head + `"maxAttempts": %d, "initialBackoff": "%s", "maxBackoff": "${MAX}", "backoffMultiplier": FACTOR, ` + list + `"%s"` + tail
)

func holes(service, fields, more string, first time.Duration) []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithDefaultServiceConfig(`{"methodConfig": [{"name": [{"service": "` + service + `"}], "retryPolicy": {` + fields + `}}]}`),
		grpc.WithDefaultServiceConfig(head + fields + list + more + tail),
		grpc.WithDefaultServiceConfig(fmt.Sprintf(head+`"maxAttempts": 2, "initialBackoff": "%s", "maxBackoff": "%.1fs", "backoffMultiplier": 1.%d, `+list+"14"+tail, first, first.Seconds(), len(more))),
		grpc.WithDefaultServiceConfig(head + more),
		grpc.WithDefaultServiceConfig(os.Getenv("SERVICE_CONFIG")),
	}
}

func optionalPart(retry bool) grpc.DialOption {
	config := `{"loadBalancingPolicy": "round_robin"`
	if retry {
		config += `, "methodConfig": [{"name": [{}], "retryPolicy": {"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, "retryableStatusCodes": ["UNAVAILABLE"]}}]`
	}
	return grpc.WithDefaultServiceConfig(config + "}")
}

func looped(services []string) grpc.DialOption {
	var names []string
	for _, service := range services {
		names = append(names, fmt.Sprintf(`{"service": %q}`, service))
	}
	return grpc.WithDefaultServiceConfig(`{"methodConfig": [{"name": [` + strings.Join(names, ",") + `], "retryPolicy": {"maxAttempts": 3, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2, "retryableStatusCodes": ["UNAVAILABLE"]}}]}`)
}

const withMarks = head + `"maxAttempts": 2, "initialBackoff": "FIRST", "maxBackoff": "LAST", "backoffMultiplier": 2, ` + list + "14" + tail

func rewritten(first, last string) grpc.DialOption {
	return grpc.WithDefaultServiceConfig(strings.NewReplacer("FIRST", first, "LAST", last).Replace(withMarks))
}

func templated(data any) (grpc.DialOption, error) {
	var out bytes.Buffer
	err := template.Must(template.New("").Parse(head+`"maxAttempts": {{.Attempts}}, `+list+`"UNKNOWN"`+tail)).Execute(&out, data) // want `lists UNKNOWN`
	return grpc.WithDefaultServiceConfig(out.String()), err
}

// setByLinker is empty only in the source.
var setByLinker = ""

var linked = grpc.WithDefaultServiceConfig(setByLinker)

func endless(text string) string { return endless(text+text) + endless(text) }

var recursive = grpc.WithDefaultServiceConfig(endless(head))

func ranged() string {
	var quoted []string
	for _, name := range []string{"UNAVAILABLE", "INTERNAL"} { // want `lists INTERNAL`
		quoted = append(quoted, strconv.Quote(name))
	}
	return head + backoff + list + strings.Join(quoted, ",") + tail
}

func either(eager bool) string {
	name := "UNAVAILABLE"
	if eager {
		name = "ABORTED" // want `lists ABORTED`
	}
	b := new(strings.Builder)
	fmt.Fprint(b, head, backoff, list, `"`, name, `"`, tail)
	return b.String()
}

func finish(b *strings.Builder) { b.WriteString(tail) }

func finishedElsewhere() grpc.DialOption {
	b := &strings.Builder{}
	b.WriteString(head + backoff + list + "14")
	finish(b)
	return grpc.WithDefaultServiceConfig(b.String())
}

func withoutComments(text string) string { return strings.Map(func(r rune) rune { return r }, text) }

var cleaned = withoutComments(`{"methodConfig": [{"name": [{}] /* every method */}]}`)
