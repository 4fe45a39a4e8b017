package rpc

import (
	"slices"
	"strings"
)

const (
	sqlNoRows = "database/sql.ErrNoRows"
	// scany v2 returns the sentinel of pgx v5.
	pgx5NoRows = "github.com/jackc/pgx/v5.ErrNoRows"
)

// The database clients. Each contributes no more than its packages and a few sentinels.
var _ = describe(library{
	internals: []string{
		"github.com/jackc", "github.com/lib/pq", "github.com/go-sql-driver/mysql", "github.com/mattn/go-sqlite3", "modernc.org/sqlite",
		"github.com/jmoiron/sqlx", "gorm.io", "github.com/jinzhu/gorm", "go.mongodb.org/mongo-driver", "github.com/redis/go-redis",
		"github.com/go-redis/redis", "github.com/gomodule/redigo", "go.etcd.io/bbolt", "github.com/gocql/gocql",
		"entgo.io/ent/dialect", "github.com/georgysavva/scany",
	},
	// A read from memory fails only if the program names a table or an index that its schema lacks.
	funcs: all(
		in(map[string]Func{"Txn.Get Txn.First": {Role: HardlyFails}}, "github.com/hashicorp/go-memdb"),
		in(map[string]Func{"SingleResult.Decode SingleResult.Err": {Sentinel: "go.mongodb.org/mongo-driver/mongo.ErrNoDocuments"}}, "go.mongodb.org/mongo-driver/mongo"),
		in(map[string]Func{"ObjectIDFromHex": {Role: Parses}}, "go.mongodb.org/mongo-driver/bson", "go.mongodb.org/mongo-driver/bson/primitive"),
		in(map[string]Func{"UUID.Scan Numeric.Scan Date.Scan Time.Scan Timestamp.Scan Timestamptz.Scan Interval.Scan": {Role: Parses}}, "github.com/jackc/pgx/pgtype"),
		in(map[string]Func{"DB.First DB.Take DB.Last ChainInterface.First ChainInterface.Take ChainInterface.Last": {Sentinel: "gorm.io/gorm.ErrRecordNotFound"}}, "gorm.io/gorm"),
		in(map[string]Func{"DB.First DB.Take DB.Last": {Sentinel: "github.com/jinzhu/gorm.ErrRecordNotFound"}}, "github.com/jinzhu/gorm"),
		in(map[string]Func{
			"Row.Scan Row.StructScan Row.MapScan Get GetContext DB.Get DB.GetContext Tx.Get Tx.GetContext Conn.GetContext": {Sentinel: sqlNoRows},
		}, "github.com/jmoiron/sqlx"),
		in(map[string]Func{"Row.Scan CollectOneRow CollectExactlyOneRow": {Sentinel: "github.com/jackc/pgx.ErrNoRows", Wraps: sqlNoRows}}, "github.com/jackc/pgx"),
		in(map[string]Func{"Get ScanOne": {Sentinel: pgx5NoRows, Wraps: sqlNoRows}, "NotFound": {Role: TestsSentinel, Sentinel: pgx5NoRows}}, "github.com/georgysavva/scany/v2/pgxscan"),
		in(map[string]Func{"Get ScanOne": {Sentinel: sqlNoRows}, "NotFound": {Role: TestsSentinel, Sentinel: sqlNoRows}}, "github.com/georgysavva/scany/sqlscan"),
		in(map[string]Func{"Query.Scan Query.MapScan": {Sentinel: "github.com/gocql/gocql.ErrNotFound"}}, "github.com/gocql/gocql"),
	),
	// Nil is a constant, which is known by its type and value.
	aliases: map[string]string{
		`github.com/redis/go-redis/internal/proto.RedisError("redis: nil")`: "github.com/redis/go-redis.Nil",
		`github.com/go-redis/redis/internal/proto.RedisError("redis: nil")`: "github.com/go-redis/redis.Nil",
	},
	meanings: all(
		in(map[string]Meaning{"ErrNoRows": Absent}, "github.com/jackc/pgx"),
		in(map[string]Meaning{"ErrRecordNotFound": Absent, "ErrDuplicatedKey": Duplicate}, "gorm.io/gorm", "github.com/jinzhu/gorm"),
		in(map[string]Meaning{"ErrNoDocuments": Absent, "IsDuplicateKeyError": Duplicate}, "go.mongodb.org/mongo-driver/mongo"),
		in(map[string]Meaning{"Nil": Absent, "TxFailedErr": Conflict}, "github.com/redis/go-redis", "github.com/go-redis/redis"),
		in(map[string]Meaning{"ErrNil": Absent}, "github.com/gomodule/redigo/redis"),
		in(map[string]Meaning{
			"IsNotFound": Absent, "IsAlreadyExists": Duplicate, "IsConflict": Conflict,
			// The server's own account was refused, not the caller's.
			"IsForbidden IsUnauthorized IsInvalid IsBadRequest IsTooManyRequests": Neutral,
		}, "k8s.io/apimachinery/pkg/api/errors"),
	),
})

// FindsObject reports whether a function of a Kubernetes client fails when the object that it is asked for is not there.
func FindsObject(key string) bool {
	clients := []string{"k8s.io/client-go/kubernetes", "k8s.io/client-go/gentype", "k8s.io/client-go/dynamic", "sigs.k8s.io/controller-runtime/pkg/client"}
	return LastName(key) == "Get" && below(clients, PackageOf(key))
}

// IsPostgres reports whether a package is, or brings in, a driver for PostgreSQL.
func IsPostgres(path string) bool {
	return below([]string{"github.com/jackc", "github.com/lib/pq", "gorm.io/driver/postgres"}, path)
}

// IsOtherSQL is IsPostgres for MySQL and SQLite.
func IsOtherSQL(path string) bool {
	drivers := []string{"github.com/go-sql-driver/mysql", "github.com/mattn/go-sqlite3", "modernc.org/sqlite", "gorm.io/driver/mysql", "gorm.io/driver/sqlite"}
	return below(drivers, path)
}

// HasKeys reports whether a package is the client of a database that refuses a second row with the same key. Cassandra overwrites it.
func HasKeys(path string) bool { return IsDatabase(path) && path != "github.com/gocql/gocql" }

// ScansNextRow reports whether a method copies a row that has arrived, and so does not fail with its query.
func ScansNextRow(key string) bool {
	return strings.Contains(key, ".Rows.") && strings.HasSuffix(key, "Scan")
}

// Fetches reports whether a method is named like one that reads from a store.
func Fetches(method string) bool {
	return StartsWithAny(method, "Get", "Load", "Fetch", "Find", "List", "Pop", "Query", "Select")
}

// MayLackRow reports whether a SQL client's function can return ErrNoRows. One that writes, or reads many rows, cannot.
func MayLackRow(key string) bool {
	if name := LastName(key); name == "Exec" || name == "ExecContext" { // a builder of statements hands on to its client
		return false
	}
	return !IsDatabase(PackageOf(key)) || !StartsWithAny(LastName(key), "Exec", "NamedExec", "Select", "Query", "Begin", "Commit", "Rollback", "Prepare", "Ping", "UpdateNodes") || strings.HasPrefix(LastName(key), "QueryRow")
}

// IsRedis reports whether a function is of the Redis client whose commands return their replies as objects.
func IsRedis(key string) bool {
	return below([]string{"github.com/redis/go-redis", "github.com/go-redis/redis"}, PackageOf(key))
}

// AlwaysReplies reports whether a function is a command of a Redis client that has no nil reply. A missing key is
// an empty list or hash to it, or it only writes.
func AlwaysReplies(command string) bool {
	return IsRedis(command) && StartsWithAny(LastName(command),
		"HGetAll", "HSet", "HDel", "HKeys", "LRange", "LLen", "LPush", "RPush", "LRem", "SAdd", "SRem", "SMembers", "SCard",
		"ZAdd", "ZRem", "ZRange", "ZRevRange", "ZCard", "ZCount", "Del", "Exists", "Expire", "Incr", "Decr", "MGet", "Publish", "Scan")
}

// ReadsOneRow reports whether a function of a database's client fails when its query finds nothing.
func ReadsOneRow(key string) bool {
	names := []string{".Row.Scan", ".Row.StructScan", ".CollectOneRow", ".SingleResult.Decode", ".Get", ".GetContext", ".DB.First", ".DB.Take", ".DB.Last"}
	return IsDatabase(PackageOf(key)) && slices.ContainsFunc(names, func(name string) bool { return strings.HasSuffix(key, name) })
}

// DriverCode returns the name of a predicate that means the same as comparing an error's field with this constant, or "".
func DriverCode(constant string) string {
	switch strings.Trim(constant, `"`) {
	case "23505", "1062", "unique_violation": // PostgreSQL, MySQL
		return "UniqueViolation"
	case "40001", "serialization_failure":
		return "SerializationFailure"
	}
	return ""
}

// BuildsQuery reports whether a method is named like the one by which a builder gives its SQL.
func BuildsQuery(key string) bool { return strings.EqualFold(LastName(key), "ToSQL") }

// CountsWrites reports whether a field or a getter of a database's reply says how many rows a write has matched.
func CountsWrites(name string) bool {
	return slices.Contains([]string{"RowsAffected", "MatchedCount", "ModifiedCount", "DeletedCount"}, strings.TrimSuffix(name, "()"))
}

// CountsMatches is CountsWrites without the count that is zero also when an update finds its row and changes nothing.
func CountsMatches(name string) bool { return CountsWrites(name) && name != "ModifiedCount" }
