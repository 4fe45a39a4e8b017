package baseline

import (
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/declared"
)

// origin is what an entry's origin says about the code. The text is "[Code ]pkg.Callee" or "[Code ]the error's message".
type origin struct {
	// word is what the code would show: the callee's last name, or the message.
	word string
	// pkg and member are set for a callee, such as store and Memory.Get.
	pkg, member string
	// coded is set if a code comes first.
	coded bool
}

var (
	calleeName = regexp.MustCompile(`^([\pL\pN_-]+)\.((?:[\pL\pN_]+\.)?([\pL\pN_]+))$`)
	identifier = regexp.MustCompile(`[\pL_][\pL\pN_]*`)
	major      = regexp.MustCompile(`/v\d+$`)
)

func originOf(entry *Entry) origin {
	text, coded := entry.Origin, false
	if first, rest, ok := strings.Cut(text, " "); ok {
		if code, ok := catalog.Parse(first); ok && code.String() == first {
			text, coded = rest, true
		}
	}
	if parts := calleeName.FindStringSubmatch(text); parts != nil {
		return origin{word: parts[3], pkg: parts[1], member: parts[2], coded: coded}
	}
	return origin{word: text, coded: coded}
}

// mentions reports whether the text holds the words, and not as a part of longer ones.
func mentions(text, words string) bool {
	inName := func(i int) bool {
		return 0 <= i && i < len(text) && (text[i] == '_' || text[i] >= 0x80 || '0' <= text[i] && text[i] <= '9' || 'a' <= text[i]|' ' && text[i]|' ' <= 'z')
	}
	for from := 0; words != ""; from++ {
		at := strings.Index(text[from:], words)
		if at < 0 {
			break
		}
		if from += at; !inName(from-1) && !inName(from+len(words)) {
			return true
		}
	}
	return false
}

func textOf(excerpts []excerpt) string {
	var text strings.Builder
	for _, code := range excerpts {
		text.WriteString(code.text() + "\n")
	}
	return text.String()
}

// renamed reports whether the callee was in the project, is gone from its package, and the code calls into that package.
func (s *sources) renamed(callee origin, code []excerpt) bool {
	folders := map[string]string{} // by import path
	for _, stop := range code {
		folders[strings.TrimSuffix(stop.pkg, "_test")] = filepath.Dir(stop.name)
		for _, spec := range stop.syntax().Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if folder := stop.module.folder(imported); folder != "" {
				folders[imported] = folder
			}
		}
	}
	used := identifier.FindAllString(textOf(code), -1)
	for importPath, folder := range folders {
		if path.Base(major.ReplaceAllString(importPath, "")) != callee.pkg || s.declaredIn(folder)[callee.member] != 0 {
			continue
		}
		for name, kind := range s.declaredIn(folder) {
			if (kind == declared.Function || kind == declared.Value) && slices.Contains(used, name[strings.LastIndex(name, ".")+1:]) {
				return true
			}
		}
	}
	return false
}

// hadHint reports whether the code has the hint, or had it before a name in the origin was changed.
func hadHint(code excerpt, hint, origin string) bool {
	text := code.text()
	if hash(text) == hint {
		return true
	}
	now := identifier.FindAllString(text, -1)
	for _, before := range identifier.FindAllString(origin, -1) {
		for _, after := range now {
			restored := identifier.ReplaceAllStringFunc(text, func(name string) string {
				if name == after {
					return before
				}
				return name
			})
			if hash(restored) == hint {
				return true
			}
		}
	}
	return false
}
