package textfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
)

// MayOverwrite fails if the file holds anything but one kind of our JSON files: that with "version" and this key.
// One that is empty, cut short or in a merge conflict may go, as writing it again is the cure.
func MayOverwrite(name, kind, key string) error {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return nil // there is nothing to lose, or Replace will refuse
	}
	text, err := Read(name, MaxJSON)
	switch {
	case err != nil:
		return err
	case len(bytes.TrimSpace(text)) == 0 || hasKeys(text, key):
		return nil
	}
	return fmt.Errorf("%s is not a %s, and is left as it is; name another file, or remove that one", name, kind)
}

var objectKey = regexp.MustCompile(`"([^"\n]*)"\s*:`)

func hasKeys(text []byte, key string) bool {
	var object map[string]json.RawMessage
	if json.Valid(text) {
		return json.Unmarshal(text, &object) == nil && object["version"] != nil && object[key] != nil
	}
	// A broken file must start as we wrote it.
	first := objectKey.FindAllSubmatch(text, 2)
	return bytes.IndexAny(bytes.TrimSpace(text), "{<") == 0 &&
		len(first) > 0 && string(first[0][1]) == "version" && (len(first) == 1 || string(first[1][1]) == key)
}
