package rpc

import (
	"context"
	"database/sql"
	"strings"
)

// The standard sentinels that the analysis itself refers to.
const (
	ContextCanceled = "context.Canceled"
	ContextDeadline = "context.DeadlineExceeded"
	EOF             = "io.EOF"
	NoSuchFile      = "io/fs.ErrNotExist"
)

// systemCalls is the successor of package syscall.
const systemCalls = "golang.org/x/sys"

var _ = describe(library{
	internals: []string{"database/sql", "os", "io/fs", "io/ioutil", "syscall", systemCalls, "net/http", "net/smtp", "crypto/rand"},
	pure: []string{
		"bytes", "cmp", "encoding", "errors", "fmt", "html", "maps", "math/big", "math/bits", "mime", "net/mail", "net/netip", "net/url",
		"path", "reflect", "regexp", "slices", "sort", "strconv", "strings", "unicode", "crypto/subtle", "crypto/x509", "crypto/sha256",
	},
	funcs: all(
		in(map[string]Func{
			"New": {Role: MakesPlain}, "Join": {Role: Joins}, "Is": {Role: TestsIs}, "As AsType": {Role: TestsAs}, "Unwrap": {Role: Unwraps},
		}, "errors"),
		in(map[string]Func{"Errorf": {Role: Formats}}, "fmt"),
		in(map[string]Func{"Type.Comparable": {Role: TestsComparable}, "Type.AssignableTo Type.Implements": {Role: TestsType}}, "reflect"),
		in(map[string]Func{"Concat Clone Clip": {Role: Concatenates}, "Contains": {Role: Contains}}, "slices"),
		in(map[string]Func{"OnceValue OnceValues": {Role: Remembers}}, "sync"),
		in(map[string]Func{"HasPrefix HasSuffix Contains EqualFold": {Role: MatchesText}}, "strings"),
		in(map[string]Func{"Fatal Fatalf Fatalln Logger.Fatal Logger.Fatalf Logger.Fatalln": {Role: Exits}}, "log"),
		map[string]Func{"os.Exit": {Role: Exits}, "runtime.Goexit": {Role: Exits}, "database/sql.Row.Scan": {Sentinel: sqlNoRows}},
		in(map[string]Func{"Context.Err": {Role: ContextErr}, "Cause": {Role: ContextCause}}, "context"),
		in(map[string]Func{
			"IsNotExist":      {Role: TestsSentinel, Sentinel: "io/fs.ErrNotExist"},
			"IsExist":         {Role: TestsSentinel, Sentinel: "io/fs.ErrExist"},
			"IsPermission":    {Role: TestsSentinel, Sentinel: "io/fs.ErrPermission"},
			"Setenv Unsetenv": {Role: HardlyFails},
			"WriteFile File.Write File.WriteString File.WriteAt": {Role: Writes},
		}, "os"),
		in(map[string]Func{"Header.Get Header.Values": {Role: Computes}, "NewRequest NewRequestWithContext": {Role: Parses}}, "net/http"),
		in(map[string]Func{"Buffer.Write Buffer.WriteString Buffer.WriteByte Buffer.WriteRune": {Role: NeverFails}}, "bytes"),
		in(map[string]Func{"Builder.Write Builder.WriteString Builder.WriteByte Builder.WriteRune": {Role: NeverFails}}, "strings"),
		in(map[string]Func{"Result.RowsAffected": {Role: HardlyFails}}, "database/sql"),
		in(map[string]Func{"Read Int": {Role: HardlyFails}}, "crypto/rand"),
		in(map[string]Func{"GenerateKey": {Role: HardlyFails}}, "crypto/ecdsa", "crypto/ed25519", "crypto/rsa"),
		in(map[string]Func{"Stack": {Role: ReadsStack}}, "runtime", "runtime/debug"),
		in(map[string]Func{"Atoi ParseInt ParseUint ParseFloat ParseBool ParseComplex Unquote": {Role: Parses}, "Itoa FormatInt FormatUint Quote": {Role: Encodes}}, "strconv"),
		in(map[string]Func{"Parse ParseDuration ParseInLocation LoadLocation Time.UnmarshalText": {Role: Parses}}, "time"),
		in(map[string]Func{"Encoding.DecodeString Encoding.Decode DecodeString Decode": {Role: Parses}, "Encoding.EncodeToString EncodeToString": {Role: Encodes}}, "encoding/base64", "encoding/base32", "encoding/hex"),
		in(map[string]Func{"Unmarshal Decoder.Decode": {Role: Parses}, "Marshal MarshalIndent": {Role: Encodes}}, "encoding/json", "encoding/xml", "encoding/asn1"),
		in(map[string]Func{"Parse ParseRequestURI ParseQuery QueryUnescape PathUnescape": {Role: Parses}, "QueryEscape PathEscape Values.Encode": {Role: Encodes}}, "net/url"),
		in(map[string]Func{"ParseAddress ParseAddressList ParseDate": {Role: Parses}}, "net/mail"),
		in(map[string]Func{"ParseCIDR ParseMAC SplitHostPort ParseAddr ParsePrefix ParseAddrPort": {Role: Parses}}, "net", "net/netip"),
		in(map[string]Func{"Compile CompilePOSIX MatchString Match": {Role: Parses}}, "regexp", "path", "path/filepath"),
		in(map[string]Func{"QuoteMeta": {Role: Encodes}}, "regexp"),
		in(map[string]Func{"Glob EvalSymlinks": {Role: ReadsFiles}}, "path/filepath"),
		in(map[string]Func{"ParseMediaType": {Role: Parses}}, "mime"),
		in(map[string]Func{"Sscanf Sscan": {Role: Parses}}, "fmt"),
		in(map[string]Func{
			"ParseCertificate ParseCertificates ParseCertificateRequest ParsePKIXPublicKey ParsePKCS8PrivateKey ParsePKCS1PublicKey": {Role: Parses},
		}, "crypto/x509"),
		in(map[string]Func{"PipeReader.Read PipeWriter.Write": {Role: Relays}, "LimitReader NopCloser": {Role: Computes}}, "io"),
		in(map[string]Func{
			"Reader.Read Reader.ReadString Reader.ReadBytes Reader.ReadByte Reader.ReadLine Reader.Peek Reader.Next Reader.ReadAll Reader.Close " +
				"Writer.Write Writer.WriteString Writer.WriteHeader Writer.Flush Writer.Close Scanner.Err Encoder.Encode": {Role: Relays},
		}, "bufio", "compress/gzip", "archive/tar", "archive/zip", "encoding/csv", "encoding/json", "encoding/gob"),
	),
	meanings: map[string]Meaning{
		"database/sql.ErrNoRows": Absent,
		"io/fs.ErrNotExist":      Absent,
		"io/fs.ErrExist":         Duplicate,
		ContextCanceled:          Canceled,
		ContextDeadline:          DeadlineExceeded,
		// These are about the server's own process, whatever the caller did.
		"io/fs.ErrPermission": Neutral, "io/fs.ErrInvalid": Neutral, "os/exec.ErrNotFound": Neutral,
		"os.ErrDeadlineExceeded": Neutral,
		"errors.ErrUnsupported":  Unsupported,
	},
	aliases: map[string]string{
		"os.ErrNotExist": "io/fs.ErrNotExist", "os.ErrExist": "io/fs.ErrExist",
		"os.ErrPermission": "io/fs.ErrPermission", "os.ErrInvalid": "io/fs.ErrInvalid",
	},
	assertions: all(
		in(map[string]Assertion{"Contains HasPrefix HasSuffix EqualFold Index Compare Equal": Matches}, "strings", "bytes"),
		in(map[string]Assertion{"Match MatchString Regexp.Match Regexp.MatchString Regexp.FindString Regexp.FindStringSubmatch": Matches}, "regexp"),
		in(map[string]Assertion{"DeepEqual": Compares}, "reflect"),
		in(map[string]Assertion{"Contains": Compares}, "slices"),
	),
})

// KeepsContext reports whether a function that derives a context is named like one that adds no way for it to end.
func KeepsContext(name string) bool {
	return strings.HasPrefix(name, "Start") || name == "WithValue" || strings.HasPrefix(name, "New") && strings.HasSuffix(name, "Context")
}

// OnlyPrints reports whether the function with a key shows its arguments, and does nothing else.
func OnlyPrints(key string) bool {
	return StartsWithAny(key, "fmt.Print", "log.Print", "log/slog.Debug", "log/slog.Info", "log/slog.Warn", "log/slog.Error")
}

// TypeOf returns the dynamic type of a value.
const TypeOf = "reflect.TypeOf"

// FirstSet returns the first of its arguments that is not zero.
const FirstSet = "cmp.Or"

// JoinsTexts reports whether a function makes one text of several, as a key or a path is made.
func JoinsTexts(key string) bool {
	return key == "fmt.Sprintf" || key == "path.Join" || key == "path/filepath.Join"
}

// CopyEntries adds the entries of its second argument to its first.
const CopyEntries = "maps.Copy"

// HoldsElements reports whether a package only hands on the elements of its caller's lists and maps.
func HoldsElements(path string) bool { return path == "slices" || path == "maps" || path == "iter" }

// SendsHTTP reports whether a function makes an HTTP call. It fails when no answer comes, and not for a bad one.
func SendsHTTP(key string) bool { return key == "net/http.Client.Do" }

// BuildsHTTPRequest reports whether a function takes the address of an HTTP call, and then its body.
func BuildsHTTPRequest(key string) bool { return strings.HasPrefix(key, "net/http.NewRequest") }

// TextOf returns the message of a standard sentinel that programs look for in the texts of errors, or "".
func TextOf(sentinel string) string {
	return map[string]string{sqlNoRows: sql.ErrNoRows.Error(), ContextCanceled: context.Canceled.Error(), ContextDeadline: context.DeadlineExceeded.Error()}[sentinel]
}

// OpenPlugin loads code that is in no package.
const OpenPlugin = "plugin.Open"

// Copy writes what it reads from its second argument to its first.
const Copy = "io.Copy"

// MakePipe makes a reader and a writer that each fail with what the other is closed with.
const MakePipe = "io.Pipe"

// PipeClosers returns the keys of the methods that close a pipe with an error.
func PipeClosers() []string {
	return []string{"io.PipeReader.CloseWithError", "io.PipeWriter.CloseWithError"}
}

// RelayedMethods returns the methods of a reader or a writer whose errors a library passes on.
func RelayedMethods() []string {
	return []string{"Read", "ReadAt", "ReadByte", "ReadFrom", "Seek", "Write", "WriteAt", "WriteString", "WriteTo", "Close"}
}

// HooksOf returns the methods that the coding function with a key calls on the values that it is given.
func HooksOf(key string) []string {
	switch LastName(key) {
	case "Unmarshal", "Decode":
		return []string{"UnmarshalJSON", "UnmarshalText", "UnmarshalYAML", "UnmarshalXML"}
	case "Marshal", "MarshalIndent", "Encode":
		return []string{"MarshalJSON", "MarshalText", "MarshalYAML", "MarshalXML"}
	case "Scan":
		return []string{"Scan"}
	}
	return nil
}
