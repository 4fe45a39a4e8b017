package settings

import (
	"fmt"
	"strings"
)

const template = `# Settings for grpcstatuslint. "grpcstatuslint explain" lists the analyzers and their rules.
version: %d

# Analyzers or rules to turn on and off.
# enable: [errleak, errdetails]
# disable: [msgassert]

# severity:
#   httpmap: warning

# Paths and globs in which nothing is reported, relative to this file.
# exclude: [internal/legacy, "*_old.go"]

# The findings to leave out, as "grpcstatuslint -write-baseline FILE" lists them.
# baseline: grpcstatuslint-baseline.json

# Codes that may be retried besides UNAVAILABLE.
# retry-codes: [RESOURCE_EXHAUSTED]

# "rest" also accepts HTTP 412 for FailedPrecondition and 416 for OutOfRange.
# http-profile: gateway

# The code for an entity that the caller may not see: any, not-found or permission-denied.
# hiding: any

# The code for the server's own faults: Internal, or Unknown if that is the project's convention.
# server-fault: Internal

# Your organisation's settings, which these are laid over.
# extends: ../platform/grpcstatuslint.yaml

# The contract files of the servers that this module calls.
# contracts: [../payments/errors.json]

# Codes that methods may (allow), may not (ban) and must (require) send.
# policy:
#   - methods: /shop.v1.*/Get*
#     require: [NotFound]

# Interceptors and mappers that give errors their codes. They are found without this list,
# unless they cannot be read or one package is checked alone, as with -link=false.
`

// Template returns a commented settings file that declares the translators and changes nothing else.
func Template(translators []Translator) []byte {
	var text strings.Builder
	fmt.Fprintf(&text, template, Version)
	if len(translators) == 0 {
		return []byte(text.String() + "# translators:\n#   - name: example.com/shop/middleware.Errors\n")
	}
	text.WriteString("translators:\n")
	for _, translator := range translators {
		fmt.Fprintf(&text, "  - name: %q\n", translator.Name)
		if len(translator.Handles) > 0 {
			text.WriteString("    handles:\n")
		}
		for _, name := range translator.Handles {
			fmt.Fprintf(&text, "      - %q\n", name)
		}
		if translator.Fallback != "" {
			fmt.Fprintf(&text, "    fallback: %s\n", translator.Fallback)
		}
	}
	return []byte(text.String())
}
