// Package schema reads as much SQL as it takes to say which values a database refuses.
//
// A [Schema] is made from migrations. It does not replay them, since their order and their database are not known.
// It keeps only what every definition of a table agrees on and no statement anywhere takes back, so a fact may be
// missing, but is hardly ever wrong. [Schema.Limits] then says what those facts demand of a statement's placeholders.
package schema

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Kind is a way in which a database refuses a value.
type Kind uint8

// The kinds.
const (
	Typed   Kind = iota // the column takes only texts of some form, such as a uuid, a number or a member of an enum
	Unique              // another row has these values
	Foreign             // no row of another table has them
)

// Refusal matches what a program would look for in the database's error: its SQLSTATE, its class, its name or its words.
func (k Kind) Refusal() *regexp.Regexp { return refusals[k] }

var refusals = [...]*regexp.Regexp{
	Typed:   regexp.MustCompile(`(?i)^22$|22P02|2200[78]|invalid.(text|input|datetime)`),
	Unique:  regexp.MustCompile(`(?i)^23$|23505|^(1062|1555|2067)$|unique.?(violation|constraint)|constraint.?(unique|primary|failed)|^ErrConstraint$|duplicate|dup_entry|_p?key$`),
	Foreign: regexp.MustCompile(`(?i)^23$|23503|foreign.?key|_fkey$`),
}

// Fact is a limit on some columns of a table.
type Fact struct {
	Kind    Kind
	Table   string
	Columns []string
	// Type is that of a Typed column, as it is written.
	Type string
}

// String names the columns as SQL does: users(email).
func (f Fact) String() string { return f.Table + "(" + strings.Join(f.Columns, ", ") + ")" }

// declared is a fact with the name that a later statement would drop it by.
type declared struct {
	Fact
	name string
	// parent is the table that a foreign key refers to.
	parent string
}

func (d declared) isLike(other declared) bool {
	return d.Kind == other.Kind && d.Type == other.Type && slices.Equal(d.Columns, other.Columns)
}

// Schema is what some scripts say of their tables. The zero value is empty.
type Schema struct {
	// created has the facts of each CREATE TABLE, and added those of later statements, by table.
	created map[string][][]declared
	added   map[string][]declared
	// changed has the tables, columns (as table.column), constraints and indexes that some statement drops or alters.
	changed map[string]bool
	// enums are the types that some script declares as such.
	enums []string
}

// forms are PostgreSQL's types that refuse most texts.
var forms = strings.Fields("uuid smallint int integer bigint serial bigserial int2 int4 int8 date timestamp timestamptz inet cidr")

// undoing matches the line at which the migration tools start the part of a script that takes it back.
var undoing = regexp.MustCompile(`(?im)^\s*--+\s*(\+(goose|migrate) down|migrate:down|create above / drop below)`)

// Of reads some scripts. It passes over whatever it does not understand.
func Of(scripts []string) *Schema {
	s := &Schema{created: map[string][][]declared{}, added: map[string][]declared{}, changed: map[string]bool{}}
	for _, script := range scripts {
		dropped := map[string]bool{}
		for _, statement := range split(undoing.Split(script, 2)[0]) {
			s.read(statement, dropped)
		}
		maps.Copy(s.changed, dropped)
	}
	return s
}

// Defines is a cheap test for a text that Of could learn something from.
func Defines(text string) bool {
	text = strings.ToLower(text)
	return slices.ContainsFunc([]string{"create table", "alter table", "drop table", "unique index", "alter index", "drop index", "as enum"}, func(words string) bool { return strings.Contains(text, words) })
}

// read takes the tables that the script has dropped and not made again.
func (s *Schema) read(statement tokens, dropped map[string]bool) {
	if rest, ok := statement.after("create table"); ok {
		table := rest.table()
		var facts []declared
		for _, item := range rest.list() {
			facts = append(facts, definition(table, item)...)
		}
		s.created[table] = append(s.created[table], facts)
		delete(dropped, table)
	} else if rest, ok := statement.after("create type"); ok && rest.has("as enum") {
		s.enums = append(s.enums, rest.name())
	} else if rest, ok := statement.after("drop table"); ok {
		for _, item := range rest.items() {
			dropped[item.table()] = true
		}
	} else if rest, ok := statement.after("alter index"); ok {
		s.changed[rest.name()] = true
	} else if rest, ok := statement.after("alter table"); ok {
		_, _ = rest.take("if exists"), rest.take("only")
		table := rest.table()
		for _, action := range rest.items() {
			s.alter(table, action)
		}
	} else if rest, ok := statement.after("create unique index"); ok {
		s.index(rest)
	} else if rest, ok := statement.after("drop index"); ok {
		rest.take("concurrently")
		for _, item := range rest.items() {
			if s.changed[item.name()] = true; item.take("on") { // MySQL has default names of its own
				s.changed[item.table()] = true
			}
		}
	}
}

// index passes over one on expressions, and one on only some rows.
func (s *Schema) index(rest tokens) {
	rest.take("concurrently")
	name := ""
	if rest.at(0) != "on" {
		name = rest.name()
	}
	_, _ = rest.take("on"), rest.take("only")
	table := rest.table()
	rest.take("using btree")
	if columns := rest.columns(); len(columns) > 0 && !rest.has("where") {
		s.added[table] = append(s.added[table], constraint(Fact{Kind: Unique, Table: table, Columns: columns}, name, "idx"))
	}
}

func (s *Schema) alter(table string, action tokens) {
	switch {
	case action.take("add"):
		_, _ = action.take("column"), action.take("if not exists")
		s.added[table] = append(s.added[table], definition(table, action)...)
	case action.take("drop constraint"), action.take("rename constraint"):
		name := action.name()
		if s.changed[name] = true; len(name) < 2 || len(name) >= longestName { // it is worked out, or may have been cut short
			s.changed[table] = true
		}
	case action.take("drop index"), action.take("drop key"), action.take("drop primary key"): // MySQL has default names of its own
		s.changed[table] = true
	case action.take("rename to"):
		s.changed[table], s.changed[strings.TrimSuffix(table, unqualified(table))+action.name()] = true, true
	case action.take("drop"), action.take("rename"), action.take("change"), action.has("type") && action.take("alter"):
		action.take("column")
		s.changed[table+"."+action.name()] = true
	}
}

// definition returns the facts in that of one column or constraint.
func definition(table string, item tokens) (facts []declared) {
	name := ""
	if item.take("constraint") {
		name = item.name()
	}
	add := func(kind Kind, columns []string, suffix string) {
		// A deferred constraint fails the commit, and not the statement. One of SQLite's may resolve its own conflicts.
		if len(columns) > 0 && !item.has("initially deferred") && !item.has("on conflict") {
			fact := constraint(Fact{Kind: kind, Table: table, Columns: columns}, name, suffix)
			if rest, ok := item.after("references"); ok && kind == Foreign {
				fact.parent = rest.table()
			}
			facts = append(facts, fact)
		}
	}
	switch {
	case item.take("primary key"):
		add(Unique, item.columns(), primary)
	case item.take("unique"):
		if _ = item.take("key") || item.take("index"); item.at(0) != "(" { // MySQL names it here
			name = item.name()
		}
		add(Unique, item.columns(), "key")
	case item.take("foreign key"):
		add(Foreign, item.columns(), "fkey")
	case name == "" && len(item) > 1 && item[1] != "(":
		column := []string{item.name()}
		if rest, ok := item.after("constraint"); ok {
			name = rest.name()
		}
		if rest := item; !rest.has("[") {
			facts = append(facts, declared{Fact: Fact{Typed, table, column, rest.name()}})
		}
		if item.has("primary key") {
			add(Unique, column, primary)
		} else if item.has("unique") {
			add(Unique, column, "key")
		}
		if item.has("references") {
			add(Foreign, column, "fkey")
		}
	}
	return facts
}

const (
	primary = "pkey"
	// longestName is the length to which PostgreSQL cuts a name.
	longestName = 63
)

// constraint gives one without a name the name that PostgreSQL would.
func constraint(fact Fact, name, suffix string) declared {
	switch {
	case name != "":
	case suffix == primary:
		name = unqualified(fact.Table) + "_" + suffix
	default:
		name = unqualified(fact.Table) + "_" + strings.Join(fact.Columns, "_") + "_" + suffix
	}
	return declared{Fact: fact, name: name}
}

// facts returns those of a table that hold whichever of its definitions is the real one.
func (s *Schema) facts(table string) (facts []Fact) {
	definitions := s.created[table]
	if len(definitions) == 0 || s.changed[table] {
		return nil
	}
	all := definitions[0]
	if len(definitions) == 1 { // or else a later statement may be about a namesake in another database
		all = slices.Concat(all, s.added[table])
	}
	for _, fact := range all {
		isLacking := func(definition []declared) bool { return !slices.ContainsFunc(definition, fact.isLike) }
		isChanged := func(column string) bool { return s.changed[table+"."+column] }
		isDropped := fact.name != "" && s.changed[fact.name] || fact.parent != "" && s.changed[fact.parent]
		takesAnyText := fact.Kind == Typed && !slices.Contains(forms, fact.Type) && !slices.Contains(s.enums, fact.Type)
		if !isDropped && !takesAnyText && !slices.ContainsFunc(fact.Columns, isChanged) && !slices.ContainsFunc(definitions[1:], isLacking) {
			facts = append(facts, fact.Fact)
		}
	}
	return facts
}
