// Package suggest finds the name that a misspelt one was meant to be.
package suggest

import (
	"fmt"
	"strings"
)

// longest bounds the work on absurd input; no name of ours comes near it.
const longest = 256

// Hint returns `; did you mean "name"?`, to end a message with, or "" if no known name is close.
func Hint(name string, known []string) string {
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// Nearest returns the known name most like name, ignoring letter case, or "" if none is close.
// A name such as "analyzer/rule" is also matched by the part after its slash. Of equals, the first wins.
func Nearest(name string, known []string) string {
	nearest, least := "", far
	for _, candidate := range known {
		cost := costOf(name, candidate)
		if _, last, ok := strings.Cut(candidate, "/"); ok {
			cost = min(cost, costOf(name, last)+1)
		}
		if len(name) >= 3 && strings.Contains(strings.ToLower(candidate), strings.ToLower(name)) {
			cost = min(cost, 3) // an abbreviation counts as little more than one typo
		}
		if cost < least {
			nearest, least = candidate, cost
		}
	}
	return nearest
}

// far is the cost of a name that is not close.
const far = 100

// costOf counts two for each typo. A close name has at most three, and one in four letters.
func costOf(name, candidate string) int {
	typos := Distance(name, candidate)
	if typos > min(3, max(len(name), len(candidate))/4) {
		return far
	}
	return 2 * typos
}

// Distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b, ignoring letter case.
func Distance(a, b string) int {
	from, to := letters(a), letters(b)
	cost := make([][]int, len(from)+1)
	for i := range cost {
		cost[i] = make([]int, len(to)+1)
		for j := range cost[i] {
			switch {
			case i == 0 || j == 0:
				cost[i][j] = i + j
			case from[i-1] == to[j-1]:
				cost[i][j] = cost[i-1][j-1]
			case i > 1 && j > 1 && from[i-1] == to[j-2] && from[i-2] == to[j-1]:
				cost[i][j] = 1 + min(cost[i-2][j-2], cost[i-1][j], cost[i][j-1])
			default:
				cost[i][j] = 1 + min(cost[i-1][j-1], cost[i-1][j], cost[i][j-1])
			}
		}
	}
	return cost[len(from)][len(to)]
}

func letters(name string) []rune {
	return []rune(strings.ToLower(name[:min(len(name), longest)]))
}
