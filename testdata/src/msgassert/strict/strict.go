// Package strict is checked with the rule that forbids any assertion on text.
package strict
