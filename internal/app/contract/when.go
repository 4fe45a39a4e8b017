package contract

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// serverFailed stands for all of the server's own faults.
const serverFailed = "the server failed"

// identity is what tells a condition from the others of its method, whatever its code. It is "" if nothing does.
// It is made of words that the client can receive, where there are any, so it outlives a change to the source.
func identity(c api.Condition) string {
	return cmp.Or(plainMessage(c.Message), plainMessage(c.SentinelText), plainGuard(c.Guard), sentinelWords(c.Sentinel))
}

var (
	// operation matches a message that says what the server was doing, and not what was wrong: "failed to get user".
	operation = regexp.MustCompile(`(?i)^(failed|failure|unable|could ?n[o']t|error|internal)\b|\bfailed$`)
	// libraryText matches the text of a library's sentinel: "sql: no rows in result set".
	libraryText = regexp.MustCompile(`^[a-z0-9/]+: `)
)

// when words a condition for the author of a client.
func when(code catalog.Code, c api.Condition) string {
	message, guard, sentinel := plainMessage(c.Message), plainGuard(c.Guard), plainMessage(c.SentinelText)
	if libraryText.MatchString(sentinel) {
		sentinel = ""
	}
	uninformative := message == "" || operation.MatchString(message)
	switch {
	case endsCall(code) && (uninformative || c.ServerFault || strings.Contains(c.Message, "%w") || strings.HasPrefix(c.Sentinel, "context.")):
		return meaning(code)
	case c.ServerFault, blamesServer(code) && c.Guard == "":
		return serverFailed
	case blamesServer(code) && uninformative:
		return cmp.Or(sentinel, guard, serverFailed)
	case uninformative:
		return cmp.Or(sentinel, message, guard, sentinelWords(c.Sentinel), meaning(code))
	}
	return message
}

func endsCall(code catalog.Code) bool {
	return code == catalog.Canceled || code == catalog.DeadlineExceeded
}

// blamesServer reports whether a code's message is internal text, unless there is evidence that the caller is at fault.
func blamesServer(code catalog.Code) bool {
	return code == catalog.Internal || code == catalog.Unknown || code == catalog.DataLoss
}

// meaning words a condition of which only the code is known.
func meaning(code catalog.Code) string {
	return cmp.Or(map[catalog.Code]string{
		catalog.Canceled:           "the call was cancelled",
		catalog.InvalidArgument:    "the request is not valid",
		catalog.DeadlineExceeded:   "the deadline passed",
		catalog.NotFound:           "something that the request names does not exist",
		catalog.AlreadyExists:      "what the request would create exists already",
		catalog.PermissionDenied:   "the caller is not allowed to do this",
		catalog.ResourceExhausted:  "a quota or a limit is used up",
		catalog.FailedPrecondition: "the state does not allow the call",
		catalog.Aborted:            "the call conflicts with another",
		catalog.OutOfRange:         "a value is out of range",
		catalog.Unimplemented:      "the call is not supported",
		catalog.Unavailable:        "the service is unavailable",
		catalog.Unauthenticated:    "the caller is not authenticated",
	}[code], "the server gives no reason")
}

// blank stands for a part of a message that is known only at run time.
const blank = "…"

var (
	verb = regexp.MustCompile(`%[-+#0]*(?:\[\d+\])?[\d*]*(?:\.[\d*]*)?(?:\[\d+\])?[a-zA-Z%]`)
	// appended matches what only carries a cause or a value, at either end: "bad name: %v", "%w: bad name", "bad name (%v)".
	appended    = regexp.MustCompile(`(?:\s*(?:[:;,]|\s-)\s*(?:(?:err|error)\s*[:=]?\s*)?…|\s*\(…\))+$|^(?:…\s*:\s*)+`)
	quotedBlank = regexp.MustCompile("['\"`\\[<]…['\"`\\]>]")
	letter      = regexp.MustCompile(`\pL`)
)

// plainMessage turns a message or a format into a phrase: `no order %q: %v` is "no order …". One with no words is "".
func plainMessage(format string) string {
	text := verb.ReplaceAllStringFunc(strings.ToValidUTF8(format, ""), func(found string) string {
		if found == "%%" {
			return "%"
		}
		return blank
	})
	text = quotedBlank.ReplaceAllString(strings.Join(strings.Fields(text), " "), blank)
	text = strings.Trim(appended.ReplaceAllString(strings.TrimRight(text, ". "), ""), " :;,.")
	if !letter.MatchString(text) {
		return ""
	}
	return text
}

var (
	aside    = regexp.MustCompile(` \([^()]*\)`)
	rejecter = regexp.MustCompile(`that \S+ rejects`)
	goName   = regexp.MustCompile(`\w\.[A-Za-z]|[a-z][A-Z]|\w\(`)
)

// plainGuard takes the names of the source out of a cause: "a missing entity (store.ErrNotFound)" is "a missing entity".
func plainGuard(guard string) string {
	guard = rejecter.ReplaceAllString(aside.ReplaceAllString(guard, ""), "that is not valid")
	if goName.MatchString(guard) {
		return ""
	}
	return guard
}

var wordInName = regexp.MustCompile(`[A-Z]?[a-z0-9]+|[A-Z]+\b`)

// sentinelWords reads a name as words, for a sentinel or type with no text: store.ErrOrderLocked is "order locked".
func sentinelWords(key string) string {
	var words []string
	for _, word := range wordInName.FindAllString(key[strings.LastIndexByte(key, '.')+1:], -1) {
		if word = strings.ToLower(word); word != "err" && word != "error" {
			words = append(words, word)
		}
	}
	if len(words) < 2 {
		return "" // as in errorString or StatusError, one word says nothing
	}
	return strings.Join(words, " ")
}
