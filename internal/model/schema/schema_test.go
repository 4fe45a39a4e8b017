package schema_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/schema"
)

const tables = `
CREATE TABLE IF NOT EXISTS public.users (
	id    UUID PRIMARY KEY, -- and, in a comment, UNIQUE
	email text NOT NULL UNIQUE,
	note  text DEFAULT 'unique; references',
	tags  uuid[]
);
CREATE TABLE "Orders" (
	buyer uuid REFERENCES users (id),
	sku   text,
	shop  text,
	CONSTRAINT one_each UNIQUE (buyer, sku),
	CHECK (sku <> ''),
	FOREIGN KEY (shop) REFERENCES shops (name) DEFERRABLE INITIALLY DEFERRED
);`

const (
	byID     = "SELECT email FROM users WHERE id = $1"
	newEmail = "UPDATE users SET email = $2 WHERE note = $1"
	newNote  = "INSERT INTO users (note) VALUES ($1)"
)

var limitTests = []struct{ name, later, statement, want string }{
	{"compared", "", byID, "uuid users(id) [0]"},
	{"qualified", "", "SELECT 1 FROM orders o JOIN users AS u ON u.id = o.buyer WHERE sku = $1 AND u.id = $2", "uuid users(id) [1]"},
	{"in one table of a join", "", "SELECT 1 FROM orders JOIN users ON users.id = orders.buyer WHERE buyer = $1", "uuid orders(buyer) [0]"},
	{"in a subquery", "", "SELECT 1 FROM orders WHERE sku IN (SELECT name FROM shops WHERE buyer = $1)", ""},
	{"one of a list", "", "DELETE FROM users WHERE id = ANY($1)", "uuid users(id) [0]"},
	{"in either of two tables", "", "SELECT 1 FROM users, shops WHERE id = $1", ""},
	{"cast", "", "SELECT 1 FROM users WHERE id::text = $1 OR id = $2::other", ""},
	{"used twice", "", "SELECT 1 FROM users WHERE $1 = '' OR id = $1", ""},
	{"an array", "", "SELECT 1 FROM users WHERE tags = $1", ""},
	{"a key that is only compared", "", "DELETE FROM users WHERE email = $1", ""},
	{"set", "", newEmail, "unique users(email) [1]"},
	{
		"inserted", "", "-- name: Add :one\nINSERT INTO orders (sku, shop, buyer) VALUES ($1, $2, $3)",
		"uuid orders(buyer) [2]; foreign orders(buyer) [2]; unique orders(buyer, sku) [2 0]",
	},
	{"part of a key", "", "INSERT INTO orders (sku, buyer) VALUES ($1, current_buyer())", ""},
	{"any conflict", "", "INSERT INTO users (email) VALUES ($1) ON CONFLICT DO NOTHING", ""},
	{"that conflict", "", "INSERT INTO users (email) VALUES ($1) ON CONFLICT (email) DO NOTHING", ""},
	{"another conflict", "", "INSERT INTO users (email) VALUES ($1) ON CONFLICT (id) DO NOTHING", "unique users(email) [0]"},
	{"no constraint in a literal", "", newNote, ""},

	{"an index", "CREATE UNIQUE INDEX CONCURRENTLY by_note ON users USING btree (note)", newNote, "unique users(note) [0]"},
	{"an index on some rows", "CREATE UNIQUE INDEX ON users (note) WHERE note <> ''", newNote, ""},
	{"an index dropped", "CREATE UNIQUE INDEX by_note ON users (note); DROP INDEX IF EXISTS by_note", newNote, ""},
	{"added", "ALTER TABLE ONLY users ADD COLUMN x int, ADD FOREIGN KEY (note) REFERENCES notes", newNote, "foreign users(note) [0]"},
	{"dropped by its default name", "ALTER TABLE users DROP CONSTRAINT IF EXISTS users_email_key", newEmail, ""},
	{"dropped in a block", "DO $$ BEGIN ALTER TABLE users DROP CONSTRAINT users_email_key; END $$", newEmail, ""},
	{"dropped only on the way down", "-- +goose Down\nALTER TABLE users DROP COLUMN email", newEmail, "unique users(email) [1]"},
	{"another type", "ALTER TABLE users ALTER COLUMN id TYPE text", byID, ""},
	{"another default", "ALTER TABLE users ALTER COLUMN id SET DEFAULT gen_random_uuid()", byID, "uuid users(id) [0]"},
	{"replaced", "ALTER TABLE new_users RENAME TO users", byID, ""},
	{"in another schema", "", "SELECT 1 FROM legacy.users WHERE id = $1", ""},
	{"set to what it is", "", "UPDATE users SET email = $1 WHERE email = $1", ""},
	{"an index renamed", "CREATE UNIQUE INDEX a1 ON users (note); ALTER INDEX a1 RENAME TO a2", newNote, ""},
	{"dropped by a name that is worked out", "DO $$ BEGIN EXECUTE 'ALTER TABLE users DROP CONSTRAINT ' || found; END $$", newEmail, ""},
	{"a parent dropped", "ALTER TABLE users ADD FOREIGN KEY (note) REFERENCES notes; DROP TABLE notes CASCADE", newNote, ""},
	{"dropped and made again", "DROP TABLE IF EXISTS users; CREATE TABLE users (id uuid)", byID, "uuid users(id) [0]"},
	{"a namesake that agrees", "CREATE TABLE users (id uuid)", byID, "uuid users(id) [0]"},
	{"a namesake that differs", "CREATE TABLE users (id bigint)", byID, ""},
	{"a number", "CREATE TABLE shops (id bigint)", "SELECT 1 FROM shops WHERE id = $1", "bigint shops(id) [0]"},
	{"an enum", "CREATE TYPE size AS ENUM ('s'); CREATE TABLE shops (kind size)", "UPDATE shops SET kind = $1", "size shops(kind) [0]"},
	{"a type that is not declared", "CREATE TABLE shops (kind citext)", "UPDATE shops SET kind = $1", ""},
	{"set if it is given", "", "UPDATE users SET email = COALESCE($1, email)", "unique users(email) [0]"},
	{"question marks", "", "UPDATE `users` SET note = ?, email = ?", "unique users(email) [1]"},
	{"a named key of MySQL's", "CREATE TABLE shops (name text, UNIQUE KEY one (name))", "INSERT INTO shops (name) VALUES (?)", "unique shops(name) [0]"},
	{"an index that MySQL drops", "DROP INDEX email ON users", newEmail, ""},
	{"MySQL's upsert", "", "INSERT INTO users (email) VALUES (?) ON DUPLICATE KEY UPDATE note = ''", ""},
	{"a key that resolves its own conflicts", "CREATE TABLE shops (name text UNIQUE ON CONFLICT REPLACE)", "INSERT INTO shops (name) VALUES (?)", ""},
}

func placeholders(statement string) (count int) {
	for strings.Contains(statement, fmt.Sprint("$", count+1)) {
		count++
	}
	return count + strings.Count(statement, "?")
}

func TestAnOptionAmongTheArgumentsHidesThem(t *testing.T) {
	if limits := schema.Of([]string{tables}).Limits(byID, 2); len(limits) > 0 {
		t.Errorf("got %v", limits)
	}
}

func TestLimits(t *testing.T) {
	for _, test := range limitTests {
		var got []string
		for _, limit := range schema.Of([]string{tables, test.later}).Limits(test.statement, placeholders(test.statement)) {
			kind := map[schema.Kind]string{schema.Typed: limit.Type, schema.Unique: "unique", schema.Foreign: "foreign"}[limit.Kind]
			got = append(got, fmt.Sprint(kind, " ", limit.Fact, " ", limit.Values))
		}
		if got := strings.Join(got, "; "); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

// A limit is about placeholders that the statement has, one for each column, and only a script that Defines accepts can change it.
func FuzzLimits(f *testing.F) {
	for _, test := range limitTests {
		f.Add(test.later, test.statement)
	}
	f.Add(`CREATE TABLE ("" , (; ALTER TABLE . ADD`, `INSERT INTO users (id, "") VALUES ($1, $0`)
	f.Fuzz(func(t *testing.T, script, statement string) {
		limits := schema.Of([]string{tables, script}).Limits(statement, 2)
		for _, limit := range limits {
			if len(limit.Values) != len(limit.Columns) || slices.Min(limit.Values) < 0 || slices.Max(limit.Values) > 1 {
				t.Errorf("the limit %v has the values %v", limit.Fact, limit.Values)
			}
		}
		if before := schema.Of([]string{tables}).Limits(statement, 2); !schema.Defines(strings.Join(strings.Fields(script), " ")) && !strings.ContainsAny(script, `-/"'`) && len(before) != len(limits) {
			t.Errorf("a script that defines nothing has changed %v to %v", before, limits)
		}
	})
}
