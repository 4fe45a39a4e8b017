package rpc

import (
	"slices"
	"strings"
)

// The small libraries that judge a caller's input: identifiers, credentials and rates.
var _ = describe(library{
	funcs: all(
		in(map[string]Func{"Parse ParseBytes FromBytes FromString Validate": {Role: Parses}, "NewRandom NewUUID NewV1 NewV4 NewV6 NewV7": {Role: HardlyFails}}, "github.com/google/uuid", "github.com/gofrs/uuid", "github.com/satori/go.uuid"),
		in(map[string]Func{"Validate.Struct Validate.StructCtx Validate.Var": {Role: Validates}}, "github.com/go-playground/validator"),
		in(map[string]Func{"Validate ValidateStruct": {Role: Validates}}, "github.com/go-ozzo/ozzo-validation"),
		in(map[string]Func{"Token.SignedString": {Role: HardlyFails}}, "github.com/golang-jwt/jwt", "github.com/dgrijalva/jwt-go"),
		in(map[string]Func{"Limiter.Allow Limiter.AllowN": {Role: Limits}}, "golang.org/x/time/rate"),
	),
	meanings: all(
		in(map[string]Meaning{
			"ErrTokenExpired ErrTokenMalformed ErrTokenSignatureInvalid ErrTokenNotValidYet ErrSignatureInvalid": BadCredentials,
		}, "github.com/golang-jwt/jwt"),
		in(map[string]Meaning{"InvalidValidationError": Neutral}, "github.com/go-playground/validator"), // the server has misused it
		in(map[string]Meaning{"ErrMismatchedHashAndPassword CompareHashAndPassword": BadCredentials}, "golang.org/x/crypto/bcrypt"),
	),
})

// HashPassword fails with TooLongPassword for one of over 72 bytes, in the versions of its package that have that error.
const (
	HashPassword    = "golang.org/x/crypto/bcrypt.GenerateFromPassword"
	TooLongPassword = "golang.org/x/crypto/bcrypt.ErrPasswordTooLong"
)

// JudgesInput reports whether a function is named like one that fails only because of what it is given.
func JudgesInput(name string) bool {
	return IsParserName(name) || IsValidatorName(name) || strings.HasPrefix(name, "From")
}

// IsParserName reports whether a function is named like a parser.
func IsParserName(name string) bool {
	return StartsWithAny(name, "Parse", "Unmarshal", "Decode", "Compile") || strings.HasSuffix(name, "FromString")
}

// ParsesToken reports whether a function is a parser in a library for JSON web tokens.
func ParsesToken(key string) bool {
	path := PackageOf(unversioned(key))
	return IsParserName(LastName(key)) && (LastName(strings.ReplaceAll(path, "/", ".")) == "jwt" || strings.HasSuffix(path, "/jwt-go"))
}

// Decodes reports whether a function of a library unpacks the bytes or the reader that it is given, and fails for no other reason.
func Decodes(key string) bool {
	formats := []string{"compress", "archive", "image", "encoding", "github.com/klauspost/compress", "github.com/golang/snappy", "gopkg.in/yaml.v2", "gopkg.in/yaml.v3", "sigs.k8s.io/yaml"}
	return below(formats, PackageOf(key)) && StartsWithAny(LastName(key), "NewReader", "Read", "Decode", "Decompress", "Unmarshal", "Next")
}

// ReadsAll reports whether a function reads its argument into memory, and fails only as that does.
func ReadsAll(key string) bool { return key == "io.ReadAll" || key == "io/ioutil.ReadAll" }

// KeepsBytes reports whether a type is a reader or a writer with its bytes in memory.
func KeepsBytes(key string) bool { return PackageOf(key) == "bytes" || PackageOf(key) == "strings" }

// IsDatabase reports whether the package is a client of a database, which can be down whatever the request says.
func IsDatabase(path string) bool {
	return path == "database/sql" || IsInternals(path) && !IsStandard(path) && !strings.HasPrefix(path, systemCalls)
}

// IsValidatorName reports whether a function is named like a validator.
func IsValidatorName(name string) bool {
	return strings.HasPrefix(name, "validate") || strings.Contains(name, "Validate")
}

// IsAuthenticatorName reports whether a function is named like one that checks a caller's credentials.
func IsAuthenticatorName(name string) bool {
	name = strings.ToLower(name)
	checks := StartsWithAny(name, "verify", "validate", "parse")
	return strings.HasPrefix(name, "authenticate") || checks && (strings.HasSuffix(name, "token") || strings.HasSuffix(name, "jwt"))
}

// IsSecret reports whether a field or a header is named like a credential.
func IsSecret(name string) bool {
	name = strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(name, "_", ""), "-", ""))
	for _, ending := range []string{"password", "passwd", "passphrase", "secret", "apikey", "privatekey", "secretkey", "authorization", "credentials"} {
		if strings.HasSuffix(name, ending) {
			return true
		}
	}
	kind, isToken := strings.CutSuffix(name, "token")
	return isToken && slices.Contains([]string{"", "access", "refresh", "auth", "bearer", "session", "api", "id"}, kind)
}

// ValidatesItself reports whether a method is named like the one that is generated from a message's rules.
func ValidatesItself(method string) bool { return method == "Validate" || method == "ValidateAll" }

// Unpacks reports whether a function of a library turns text into the bytes that it encodes, as for an opaque token.
func Unpacks(key string) bool {
	return Decodes(key) && below([]string{"encoding/base32", "encoding/base64", "encoding/hex"}, PackageOf(key))
}

// MakesID reports whether a function returns an identifier that nothing has yet.
func MakesID(key string) bool {
	makers := []string{"github.com/google/uuid", "github.com/gofrs/uuid", "github.com/oklog/ulid", "github.com/rs/xid", "github.com/segmentio/ksuid"}
	return below(makers, PackageOf(key)) && StartsWithAny(LastName(key), "New", "Make")
}
