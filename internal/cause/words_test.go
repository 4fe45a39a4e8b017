package cause

import "testing"

// TestWordings has a phrase and a name for each row of the table.
func TestWordings(t *testing.T) {
	examples := map[Kind]struct{ phrase, name string }{
		Unimplemented:   {"refunds are not yet implemented", "ErrNotImplemented"},
		Unauthenticated: {"the bearer token has expired", "ErrInvalidCredentials"},
		Denied:          {"you are not authorized to refund", "ErrForbidden"},
		Exhausted:       {"daily order limit reached", "ErrQuotaExceeded"},
		Conflict:        {"the order was modified concurrently", "ErrVersionConflict"},
		Outage:          {"the server is shutting down", "ErrUnavailable"},
		Duplicate:       {"that name is taken", "ErrOrderExists"},
		NotFound:        {"no such order", "NotFoundError"},
		Precondition:    {"the cart is not empty", "ErrInUse"},
		BadRequest:      {"id is required", "ErrInvalidArgument"},
	}
	for _, row := range wordings {
		example := examples[row.kind]
		if got := phraseIn(example.phrase); got != row.kind {
			t.Errorf("%q is kind %d, want %d", example.phrase, got, row.kind)
		}
		if got := meaningOf("example.com/store." + example.name); got != row.kind {
			t.Errorf("%q is kind %d, want %d", example.name, got, row.kind)
		}
	}
}

func TestWordsThatShowNoCause(t *testing.T) {
	for _, phrase := range []string{"printer jam", "cannot read the token", "failed to check the quota", "resolving a merge conflict"} {
		if got := phraseIn(phrase); got != None {
			t.Errorf("%q is kind %d", phrase, got)
		}
	}
	for _, key := range []string{"example.com/store.ErrClosed", "io/fs.ErrPermission", "os/exec.ErrNotFound", textKey + "no such table"} {
		if got := meaningOf(key); got != None {
			t.Errorf("%s is kind %d", key, got)
		}
	}
}

func TestWordsKeepInitialismsWhole(t *testing.T) {
	for name, want := range map[string]string{"ErrHTTPStatus": "err http status", "OrderIDs": "order ids", "URIs": "uris"} {
		if got := words(name); got != want {
			t.Errorf("%s gives %q, want %q", name, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for message, want := range map[string]Kind{
		"Only the author can edit a post": Denied,
		"already a member of this club":   Duplicate,
		"the room is full":                Exhausted,
		"too many rows for one id":        None,
		"insufficient funds":              Precondition,
		"printer jam":                     None,
	} {
		if got := refusalIn(message); got != want {
			t.Errorf("%q is kind %d, want %d", message, got, want)
		}
	}
}
