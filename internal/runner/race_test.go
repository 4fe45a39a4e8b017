//go:build race

package runner_test

const underRace = true
