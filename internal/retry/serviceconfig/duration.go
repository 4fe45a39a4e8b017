package serviceconfig

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

// otherUnit matches a duration whose number is a hole and whose unit is not seconds.
var otherUnit = regexp.MustCompile(`^[\d.\x00]+(ms|us|µs|ns|m|h)$`)

func durationFault(node *jsontree.Node) string {
	if _, ok := parseDuration(node.Text); ok || node.Partial && !otherUnit.MatchString(node.Text) {
		return ""
	}
	example := "0.1s"
	if meant, err := time.ParseDuration(node.Text); err == nil && meant > 0 {
		example = strconv.FormatFloat(meant.Seconds(), 'f', -1, 64) + "s"
	}
	return "is not a plain number of seconds; write " + strconv.Quote(example)
}

// parseDuration reads protobuf's form of a duration as leniently as grpc does, and returns its seconds.
func parseDuration(text string) (float64, bool) {
	const maxSeconds, maxDecimals = 315_576_000_000, 9
	text, hasUnit := strings.CutSuffix(text, "s")
	text, negative := strings.CutPrefix(text, "-")
	whole, decimals, _ := strings.Cut(text, ".")
	if !hasUnit || whole+decimals == "" || len(decimals) > maxDecimals {
		return 0, false
	}
	var parts [2]int64
	for i, digits := range []string{whole, decimals} {
		var err error
		if parts[i], err = strconv.ParseInt(digits, 10, 64); err != nil && digits != "" {
			return 0, false
		}
	}
	fraction := float64(parts[1])
	for range len(decimals) {
		fraction /= 10
	}
	seconds := float64(parts[0]) + fraction
	if negative {
		seconds = -seconds
	}
	return seconds, parts[0] <= maxSeconds
}
