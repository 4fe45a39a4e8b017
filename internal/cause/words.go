package cause

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// wording is the patterns of one cause: in a message, and in the name of a sentinel, a type or a predicate.
type wording struct {
	kind Kind
	// hints are a cheap test: the patterns cannot match text that has none of them.
	// They make a message about a hundred times faster to weigh. A new alternative in a pattern needs one.
	hints        string
	phrase, name *regexp.Regexp
}

const credential = `(credentials?|(auth|authentication|authorization|access|bearer|session|refresh|jwt) (token|header|metadata)|api key)`

// The first that matches decides.
var wordings = []wording{
	{Unimplemented, "implement supported", regexp.MustCompile(`\bnot (yet |been )?implemented\b|\bunimplemented\b`), regexp.MustCompile(`\b(not implemented|unimplemented)\b|\bnot supported$`)},
	{Unauthenticated, "credential token auth key jwt password logged signed session",
		regexp.MustCompile(`\b(missing|invalid|expired|no|bad|wrong|incorrect|malformed) (or \w+ )?` + credential + `|` + credential +
			` (is |are |has |was )?(missing|absent|invalid|wrong|incorrect|expired|required|not (provided|valid)|revoked)|\bunauthenticated\b|\bnot (authenticated|logged in|signed in)\b` +
			`|\bauthentication (is )?required\b|\b(wrong|incorrect|invalid) (user ?name|e-?mail|user|login) ?(or|/) ?password\b|\b(wrong|incorrect) password\b|\bsession (has |is )?expired\b`),
		regexp.MustCompile(`\b(unauthenticated|not authenticated|(invalid|bad|missing|no|expired|wrong) (credentials?|api key)|(wrong|bad|incorrect) password|password mismatch|session expired)\b` +
			`|^(err |error )?((auth|access|session|refresh) )?(token (expired|invalid|revoked)|(expired|invalid|missing) ((auth|access|refresh) )?token)\b`)},
	{Denied, "denied forbidden permi authorized privilege scope role admin owner access right allowed",
		regexp.MustCompile(`\bpermission (is )?denied\b|\baccess (is )?denied:? (for|to|on)\b|^forbidden\b|\b(is |are )?not (authorized|permitted) to\b|\binsufficient (permissions?|privileges?|scopes?)\b` +
			`|\b(no|lacks?|missing|not have) (the )?(\w+ )?permissions? (to|for|on)\b|\b(admin|owner) (role |access |rights )?(is )?required\b|\blacks the \w+ role\b|\bonly (an? )?admin` +
			`|\b(you|caller|user) (do not|don't|does not|doesn't) have (access|the right)\b|\b(you are|caller is|user is) not allowed\b`),
		regexp.MustCompile(`\b(permission denied|access denied|forbidden|not permitted|no permission|insufficient permissions?)\b`)},
	{Exhausted, "limit quota many throttl exhausted",
		regexp.MustCompile(`\brate.?limit(ed| exceeded| reached| hit)\b|\bquota (is |has been |was )?(exceeded|exhausted|reached|used up)\b|\b(over|exceeded|exceeds|out of) (\w+ )?quota\b|\btoo many (\w+ )?requests\b|\bthrottled\b` +
			`|\b(daily|hourly|monthly|usage) (\w+ )?limit (is |has been )?(reached|exceeded)\b`),
		regexp.MustCompile(`\b(rate limit(ed| exceeded)?|quota (exceeded|exhausted)|over quota|too many requests|throttled|resource exhausted)\b`)},
	{Conflict, "conflict concurrent etag version stale optimistic serializ",
		regexp.MustCompile(`\b(version|revision|transaction|write|update) conflict\b|\b(modified|changed|updated) concurrently\b|\bconcurrent (modification|update)\b|\b(etag (mismatch|does not match)|stale (etag|version|revision))\b|\boptimistic lock`),
		regexp.MustCompile(`(^|\b(err|error|is|version|revision|sequence|state|write|update|tx|txn|transaction|lock|etag) )conflict\b|\b(concurrent (modification|update)|stale (version|revision|write)|etag mismatch|optimistic lock|serialization failure)\b`)},
	{Outage, "unavailable maintenance shut draining overloaded starting warming",
		regexp.MustCompile(`\b(temporarily|service|currently) (is )?unavailable\b|\b(for|under|in|during) maintenance\b|\bshutting down\b|\b(is|server) (draining|overloaded)\b|\b(still|is) (starting|warming) up\b|\b(server|service) is (still )?starting\b`),
		regexp.MustCompile(`\b(temporarily unavailable|service unavailable|maintenance|shutting down)\b|^(err|is) unavailable$`)},
	{Duplicate, "exist duplicate taken registered unique conflict use",
		regexp.MustCompile(`\balready (exists?|registered|taken)\b|\bis taken\b|\bunique constraint\b|^duplicate (key|entry)$`),
		regexp.MustCompile(`\b(already exist(s|ed)?|duplicated?|(name|key|id|email|username) (conflict|in use|taken)|unique (violation|constraint))\b|^err (\w+ )?exists$`)},
	{NotFound, "found exist such rows",
		regexp.MustCompile(`\bnot (found|exists)\b|\b(does not|doesn't|doesnt|do not) exist\b|\bno such\b|\bno \w+( \w+)? found\b`),
		regexp.MustCompile(`\b(not found|not exists?|no such|no rows)\b`)},
	{Precondition, "empty must still use referenced precondition already",
		regexp.MustCompile(`\b(is|are) not empty\b|\bmust be \w+ (first|before|to be)\b|\b(is|are) still (in use|\w+ed|running|open)\b|\bstill (has|referenced by)\b|\b(is|are) (in use|being used|(still )?referenced by|still used by)\b|\b(is|has) already (been )?(paid|shipped|cancell?ed|closed|completed)\b`),
		regexp.MustCompile(`\b(failed precondition|precondition failed|not empty|in use)\b`)},
	{BadRequest, "required invalid malformed must missing empty bad validation provided specified",
		regexp.MustCompile(`\b(required|invalid|malformed|must|missing|empty|not (provided|specified))\b`),
		regexp.MustCompile(`\b(invalid (argument|input|request|param(eter)?s?)|bad request|validation)\b`)},
}

// refusals match a rule of the business. Projects differ on the code for each, so they count only against Internal and Unknown.
// The first that matches decides.
var refusals = []struct {
	kind  Kind
	words *regexp.Regexp
}{
	{Denied, regexp.MustCompile(`\bonly (the |an? |its )?(\w+ )?(owner|author|creator|administrator)s? (can|may)\b|\badmin(istrator)?s only\b|\bnot (an? |the )(\w+ )?(member|owner|author|admin)\b`)},
	{Duplicate, regexp.MustCompile(`\balready (an? (member|friend|participant)|joined|added|liked|follow\w+|in use|assigned|linked)\b`)},
	{None, regexp.MustCompile(`\btoo many (rows|results|records|matches)\b`)}, // the store is at fault
	{Exhausted, regexp.MustCompile(`\btoo many\b|\b(reached|exceeded) (the |its |their )?(\w+ )?(limit|max\w*)\b|\blimit (is |has been )?(reached|exceeded)\b|\bis full\b|\bmaximum number of\b`)},
	{Precondition, regexp.MustCompile(`\b(insufficient|not enough) (funds|balance|money|credits?|stock|inventory|points)\b|\bout of stock\b|\b(invalid|illegal) (\w+ )?transition\b` +
		`|\balready (been )?\w+ed\b|\b(is|are|has|was) (been )?(closed|archived|suspended|frozen|expired|protected|inactive|not (active|verified|pending))\b`)},
}

// refusalIn returns the rule of the business that a message speaks of.
func refusalIn(message string) Kind {
	for _, row := range refusals {
		if row.words.MatchString(strings.ToLower(message)) {
			return row.kind
		}
	}
	return None
}

// fieldName matches the getter or the field that starts a guard's name.
var fieldName = regexp.MustCompile(`^(?:Get(\w+)\(\)|([A-Z]\w*))(?: |$)`)

// absence matches the ways to say that something is not there which mean it only after a lookup.
var absence = regexp.MustCompile(`(?i)^unknown \w+|\b(could not|couldn't|cannot|can't|unable to|did not) find\b|^no \w+ (with|for|named)\b`)

// overLimit matches a message that says that part of a request is past a limit of the server's.
var overLimit = regexp.MustCompile(`(?i)\btoo (long|large|big|short)\b|\bexceeds? (the )?(max|limit)|\b(at most|no more than|(larger|longer|greater) than the max)`)

// unsupported matches a message that refuses a value which another server might take.
var unsupported = regexp.MustCompile(`(?i)\b(unsupported|not supported|(does not|doesn't) support)\b`)

// surprise matches a message which says that a lookup missed for another reason than an absent entity.
var surprise = regexp.MustCompile(`(?i)\b(unsupported|not supported|wrong|unexpected|inconsistent|corrupt\w*|returned|response|not configured)\b`)

// inUse matches a message that says that other entities depend on this one.
var inUse = regexp.MustCompile(`(?i)\b(is|are) (still )?(in use|being used|referenced|used by)\b|\bstill (has|referenced by)\b`)

// disabled matches a message that says that the server's configuration has turned something off.
var disabled = regexp.MustCompile(`(?i)\b(is|are|feature) (currently )?(disabled|not enabled|(turned|switched) off)\b`)

// notYet matches a message that says that the server can't serve for now.
var notYet = regexp.MustCompile(`(?i)\b(not (the )?|no (known )?(\w+ )?|lost )leader(ship)?\b|\bnot ready\b`)

// foreign matches a message that says that an entity is not the caller's.
var foreign = regexp.MustCompile(`(?i)\b(not|n't) belong to (you|(the |this )?(current |authenticated |calling )?(user|caller))\b|\bnot the owner\b|\b(you|caller|user) (do not|don't|does not|doesn't) own\b|\b(belongs to|owned by) ((another|a different) (user|account|tenant|customer|organi[sz]ation)|someone else)\b`)

// partOfSchema matches a driver's words for a part of the database itself, which no request names.
var partOfSchema = regexp.MustCompile(`(?i)\b(table|column|relation|index|host)\b`)

// noRoom matches a message that says that what the request asks for does not fit.
var noRoom = regexp.MustCompile(`(?i)\b(not? enough|insufficient|out of) (free |disk )?(space|capacity|storage)\b|\bexceeds (all |the )?(remaining|available) (space|capacity)\b`)

// admitsBug matches a message that blames the code itself, as the default of a switch that should be exhaustive does.
var admitsBug = regexp.MustCompile(`(?i)\b(missing handling|unhandled|bug|impossible|unreachable|invariant|(should|must|can) ?(not|never) happen|programm(er|ing) error|vanished|disappeared|(just|after( it was| being)?) (creat|insert|writ|sav|updat)\w*|foreign key|inconsisten\w+|orphan\w*|dangling)\b`)

// right matches the name of a predicate that says whether someone may do something.
var right = regexp.MustCompile(`^(can (access|view|read|edit|write|update|modify|delete|manage)\b|(is|has) (\w+ )?(member|owner|admin|access|permission|role|allowed|authorized)\b|(is )?owned by\b|belongs to\b)`)

// lacksRight reports whether a guard's name is that of such a predicate, found false.
func lacksRight(guard string) bool {
	return !strings.HasPrefix(guard, affirmed) && !strings.Contains(guard, " ") && right.MatchString(words(rpc.LastName(guard)))
}

// namesRole reports whether a guard's name is that of the field in which an account keeps its role, or its roles.
func namesRole(guard string) bool { return strings.TrimSuffix(fieldOf(guard), "s") == "Role" }

// namesState reports whether a guard's name is that of the field in which a record keeps its state.
func namesState(guard string) bool {
	return slices.Contains([]string{"Status", "State", "Phase"}, fieldOf(guard))
}

// What the name of an RPC or of a function says that it does.

// Creates reports whether an RPC makes an entity.
func Creates(serves string) bool { return strings.HasPrefix(serves, "Create") }

// IsOfMessageRules reports whether the cause is that a message fails its own Validate method, or a function named alike.
func (c Cause) IsOfMessageRules() bool {
	return c.Evidence == Validator && strings.HasPrefix(c.Subject, "Validate")
}

func isLogin(serves string) bool {
	return serves == "Auth" || rpc.StartsWithAny(strings.ToLower(serves), "login", "signin", "authenticat")
}

// namesEntity reports whether an RPC is about the one entity that its request names.
func namesEntity(serves string) bool { return rpc.StartsWithAny(serves, "Get", "Delete", "Update") }

// isAboutSubject reports whether a message starts with what an RPC gets, deletes or updates: "task not found" in GetTask.
func isAboutSubject(message, serves string) bool {
	_, subject, _ := strings.Cut(words(serves), " ")
	return namesEntity(serves) && subject != "" && strings.HasPrefix(strings.ToLower(message), subject+" ")
}

func isMalformed(sentinel string) bool {
	return strings.HasPrefix(words(rpc.LastName(sentinel)), "err invalid")
}

// needsEntity is namesEntity for the RPCs that refer to no other entity.
func needsEntity(serves string) bool { return rpc.StartsWithAny(serves, "Get", "Delete") }

func removes(serves string) bool { return rpc.StartsWithAny(serves, "Delete", "Remove") }

func revokes(serves string) bool { return strings.HasPrefix(serves, "Revoke") }

func isAboutPassword(serves string) bool { return strings.Contains(serves, "Password") }

func finds(name string) bool { return rpc.StartsWithAny(name, "Get", "Find", "find") }

func looksUp(name string) bool { return finds(name) || rpc.StartsWithAny(name, "Load", "Lookup") }

func findsOne(name string) bool { return looksUp(name) && !strings.HasSuffix(name, "s") }

func onlyReads(name string) bool { return finds(name) || strings.HasPrefix(name, "List") }

func changes(name string) bool { return rpc.StartsWithAny(name, "Update", "Delete") }

// setsField reports whether a builder's method gives a value to write, as opposed to a key.
func setsField(name string) bool {
	return rpc.StartsWithAny(name, "Set", "Add", "Append", "Remove", "Clear")
}

func inserts(name string) bool {
	return rpc.StartsWithAny(strings.ToLower(name), "create", "add", "insert", "register", "save", "put")
}

// refusesUnseen reports whether a function refuses its input by something else than an error that it returns.
func refusesUnseen(name string) bool { return rpc.StartsWithAny(name, "Query", "Must") }

// countsWrites reports whether a guard is about the number of rows in a write's reply, or about the result of the write itself.
func countsWrites(guard string) bool {
	return rpc.CountsWrites(guard) || changes(guard) && strings.HasSuffix(guard, ")")
}

func writes(name string) bool {
	return inserts(name) || changes(name) || strings.HasPrefix(name, "Upsert")
}

// needsNoEntity reports whether a function of a store succeeds when nothing is there.
func needsNoEntity(name string) bool {
	return rpc.StartsWithAny(strings.ToLower(name), "create", "add", "insert", "list", "search", "upsert")
}

// isBareConflict reports whether a sentinel has only the name that HTTP uses for a duplicate and for a concurrent change alike.
func isBareConflict(key string) bool { return rpc.LastName(key) == "ErrConflict" }

func isUnauthorized(key string) bool { return strings.HasSuffix(key, "Unauthorized") }

func asksIfEmpty(name string) bool { return name == "IsZero" || name == "IsEmpty" }

func marshals(name string) bool { return strings.HasPrefix(name, "Marshal") }

func isCodec(name string) bool {
	return rpc.StartsWithAny(strings.ToLower(name), "parse", "encode", "decode", "marshal", "unmarshal", "serialize", "deserialize")
}

func match(text string, pattern func(wording) *regexp.Regexp) Kind {
	for _, w := range wordings {
		for hint := range strings.FieldsSeq(w.hints) {
			if !strings.Contains(text, hint) {
				continue
			}
			if pattern(w).MatchString(text) {
				return w.kind
			}
			break
		}
	}
	return None
}

// phraseIn returns the cause that a message states unmistakably.
func phraseIn(message string) Kind {
	kindOf := func(text string) Kind {
		return match(strings.ToLower(text), func(w wording) *regexp.Regexp { return w.phrase })
	}
	// A list of possible causes names none: "not found, or permission denied".
	if first, second, lists := strings.Cut(message, " or "); lists {
		if one, other := kindOf(first), kindOf(second); one != other && one != None && other != None && one != BadRequest && other != BadRequest {
			return None
		}
	}
	return kindOf(message)
}

// reportsAttempt reports whether a message only says what was being tried, so that its words describe no cause.
func reportsAttempt(message string) bool {
	return rpc.StartsWithAny(strings.ToLower(message), "failed to ", "unable to ", "could not ", "couldn't ", "cannot ", "can't ", "error ")
}

// meaningOf returns the cause that a sentinel, an error type or a predicate stands for.
func meaningOf(key string) Kind {
	if text, ok := strings.CutPrefix(key, textKey); ok {
		if kind := phraseIn(text); (kind == NotFound || kind == Duplicate) && !partOfSchema.MatchString(text) {
			return kind
		}
		return None
	}
	if meaning := rpc.MeaningOf(key); meaning != rpc.NoMeaning {
		return [...]Kind{
			rpc.Absent: NotFound, rpc.Duplicate: Duplicate, rpc.Conflict: Conflict, rpc.BadCredentials: Unauthenticated,
			rpc.Malformed: BadRequest, rpc.Canceled: Canceled, rpc.DeadlineExceeded: Deadline, rpc.Unsupported: Unimplemented, rpc.Neutral: None,
		}[meaning]
	}
	return match(words(rpc.LastName(key)), func(w wording) *regexp.Regexp { return w.name })
}

// words splits a Go name: ErrNotFound gives "err not found".
func words(name string) string {
	var text strings.Builder
	letters := []rune(name)
	for i, letter := range letters {
		startsWord := i+1 < len(letters) && unicode.IsLower(letters[i+1]) && string(letters[i+1:]) != "s" // IDs is one
		if i > 0 && unicode.IsUpper(letter) && (unicode.IsLower(letters[i-1]) || startsWord) {
			text.WriteByte(' ')
		}
		text.WriteRune(unicode.ToLower(letter))
	}
	return text.String()
}

func (f *Finder) phraseIn(message string) Kind { return remembered(f.phrases, message, phraseIn) }

// StatesCause reports whether a text has an unmistakable phrase for some cause.
func (f *Finder) StatesCause(text string) bool { return f.phraseIn(text) != None }

// meaningOf goes by the text of a sentinel of the user's whose name says nothing, and by the body of such a predicate.
func (f *Finder) meaningOf(key string) Kind {
	return remembered(f.meanings, key, func(key string) Kind {
		if kind := meaningOf(key); kind != None || isUnauthorized(key) {
			return kind
		}
		if predicate := f.Func(key); predicate != nil && f.IsOwn(predicate.Package) {
			return f.askedBy(predicate)
		}
		if text, _ := f.declaredText(key); !reportsAttempt(text) && phraseIn(text) != BadRequest {
			return phraseIn(text)
		}
		return None
	})
}

func remembered(known map[string]Kind, text string, kindOf func(string) Kind) Kind {
	kind, ok := known[text]
	if !ok {
		kind = kindOf(text)
		known[text] = kind
	}
	return kind
}
