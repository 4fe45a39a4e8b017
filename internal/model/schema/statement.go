package schema

import (
	"slices"
	"strconv"
	"strings"
)

// Limit is a fact that a statement's values must satisfy.
type Limit struct {
	Fact
	// Values has, for each column, the index of its value among the statement's arguments: 0 for $1.
	Values []int
}

// binding is a placeholder that is compared with a column, or written to it.
type binding struct {
	table, column string
	value         int
	isWritten     bool
}

// Limits returns what a database holds the arguments of one statement against. If their number is not that of its
// placeholders, some are options of the driver's, and nothing is known.
func (s *Schema) Limits(sql string, arguments int) (limits []Limit) {
	statement, last := numbered(split(sql)[0]), -1
	for _, token := range statement {
		if value, ok := placeholder(token); ok {
			last = max(last, value)
		}
	}
	if last+1 != arguments {
		return nil
	}
	bindings := slices.Concat(inserted(statement), assignedOrCompared(statement))
	for i, bound := range bindings {
		if slices.ContainsFunc(bindings[:i], func(earlier binding) bool { return earlier.table == bound.table }) {
			continue
		}
		for _, fact := range s.facts(bound.table) {
			if values := valuesOf(fact, bindings); len(values) > 0 && !tolerates(statement, fact, values, bindings) {
				limits = append(limits, Limit{fact, values})
			}
		}
	}
	return limits
}

// numbered writes each ? of a statement as PostgreSQL does, unless the statement has such placeholders. There it is an operator.
func numbered(statement tokens) tokens {
	if slices.Contains(statement, "$1") {
		return statement
	}
	count := 0
	for i, token := range statement {
		if token == "?" {
			count++
			statement[i] = "$" + strconv.Itoa(count)
		}
	}
	return statement
}

// valuesOf returns nothing unless each column of a fact has a value. A key bears only on what is written.
func valuesOf(fact Fact, bindings []binding) (values []int) {
	for _, column := range fact.Columns {
		at := slices.IndexFunc(bindings, func(bound binding) bool {
			return bound.table == fact.Table && bound.column == column && (bound.isWritten || fact.Kind == Typed)
		})
		if at < 0 {
			return nil
		}
		values = append(values, bindings[at].value)
	}
	return values
}

// tolerates reports whether a statement may be ready for a value that breaks a fact: it says what to do on a conflict,
// it writes the value that the row has, or it uses the placeholder in some other way too, which may give it another type.
func tolerates(statement tokens, fact Fact, values []int, bindings []binding) bool {
	if fact.Kind != Typed && slices.Contains(bindings, binding{fact.Table, fact.Columns[0], values[0], false}) {
		return true
	}
	if statement.has("on duplicate key") {
		return true
	}
	if rest, ok := statement.after("on conflict"); ok && fact.Kind == Unique {
		target := rest.columns()
		return !slices.ContainsFunc(target, func(column string) bool { return !slices.Contains(fact.Columns, column) })
	}
	uses := 0
	for _, token := range statement {
		if value, ok := placeholder(token); ok && value == values[0] {
			uses++
		}
	}
	understood := slices.DeleteFunc(slices.Clone(bindings), func(bound binding) bool { return bound.value != values[0] })
	return fact.Kind == Typed && uses > len(understood)
}

// inserted reads INSERT INTO orders (id, sku) VALUES ($1, $2).
func inserted(statement tokens) (bindings []binding) {
	rest := statement
	if !rest.take("insert into") {
		return nil
	}
	table, columns := rest.table(), rest.columns()
	if !rest.take("values") {
		return nil
	}
	for i, item := range rest.list() {
		if value, ok := placeholder(item.at(0)); ok && len(item) == 1 && i < len(columns) {
			bindings = append(bindings, binding{table, columns[i], value, true})
		}
	}
	return bindings
}

// assignedOrCompared reads each o.id = $1, id = ANY($1) and sku = COALESCE($1, sku).
func assignedOrCompared(statement tokens) (bindings []binding) {
	tables, candidates := tablesOf(statement)
	isSetting, depth := false, 0
	for i, token := range statement {
		if depth += nesting(token); depth == 0 && (token == "set" || token == "where" || token == "from") {
			isSetting = token == "set" && statement.at(0) == "update"
		}
		value, ok := placeholder(token)
		if !ok || statement.at(i+1) == "::" || statement.at(i+1) == "|" {
			continue
		}
		isWritten := isSetting && depth == 0
		if call := statement.at(i - 2); call == "any" || call == "coalesce" {
			i, isWritten = i-2, isSetting && depth == 1 && call == "coalesce"
		}
		if statement.at(i-1) != "=" {
			continue
		}
		owners, before := candidates, statement.at(i-3)
		if before == "." {
			owners = []string{tables[statement.at(i-4)]}
		}
		for _, table := range owners {
			if table != "" && before != "::" {
				bindings = append(bindings, binding{table, statement.at(i - 2), value, isWritten})
			}
		}
	}
	return bindings
}

// tablesOf returns the tables of a statement by their names and aliases, and those that a column without a qualifier
// can be in. Of the tables of a join only one has it, but a subquery may have its own.
func tablesOf(statement tokens) (tables map[string]string, names []string) {
	tables = map[string]string{}
	for i, token := range statement {
		if rest := statement[i+1:]; token == "from" || token == "join" || token == "into" || token == "update" && i == 0 {
			table := rest.table()
			rest.take("as")
			tables[unqualified(table)], tables[rest.at(0)], names = table, table, append(names, table)
			if rest.at(0) == "," || rest.at(1) == "," { // more follow
				names = append(names, "")
			}
		}
	}
	isJoin := statement.at(0) == "select" && !slices.Contains(statement[1:], "select") && !slices.Contains(names, "")
	if names = slices.Compact(names); len(names) > 1 && !isJoin {
		return tables, nil
	}
	return tables, names
}

func placeholder(token string) (index int, ok bool) {
	digits, ok := strings.CutPrefix(token, "$")
	if !ok {
		return 0, false
	}
	number, err := strconv.Atoi(digits)
	return number - 1, err == nil && number > 0
}

// SelectsFromNothing reports whether a query has only subqueries and expressions, and so gives exactly one row.
func SelectsFromNothing(sql string) bool {
	statement, depth := split(sql)[0], 0
	for _, token := range statement {
		if depth += nesting(token); depth == 0 && (token == "from" || token == "where") {
			return false
		}
	}
	return statement.at(0) == "select" && statement.at(1) == "("
}
