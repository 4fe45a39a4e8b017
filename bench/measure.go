package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// job is a command to time.
type job struct {
	dir       string
	args, env []string
	// empty lists the variables that name a new, empty folder in each run.
	empty []string
	// findings allows exit status 1.
	findings bool
	// instead, if set, does and times work that is no process of its own.
	instead func() (cost, error)
}

func (j job) withEmpty(variable string) job {
	j.empty = append(slices.Clip(j.empty), variable)
	return j
}

// cost is that of a whole process, with its children. Of their peaks of memory, the highest counts.
type cost struct{ seconds, cpuSeconds, megabytes float64 }

func (b *bench) time(j job) (_ cost, err error) {
	if j.instead != nil {
		return j.instead()
	}
	var stderr strings.Builder
	cmd := exec.CommandContext(b.ctx, j.args[0], j.args[1:]...)
	cmd.Dir, cmd.Stderr = j.dir, &stderr
	cmd.Env = append(cmd.Environ(), j.env...)
	for _, variable := range j.empty {
		dir, err := os.MkdirTemp(b.scratch, "empty")
		if err != nil {
			return cost{}, err
		}
		defer func() { _ = os.RemoveAll(dir) }() // what stays goes with the scratch folder
		cmd.Env = append(cmd.Env, variable+"="+dir)
	}
	start := time.Now()
	err = cmd.Run()
	elapsed := time.Since(start)
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1 || !j.findings) {
		return cost{}, fmt.Errorf("%s: %w\n%.2000s", strings.Join(j.args, " "), err, &stderr)
	}
	state := cmd.ProcessState
	return cost{elapsed.Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peakBytes(state) / (1 << 20)}, nil
}

// measurement holds a row's runs, pair by pair.
type measurement struct {
	row
	ourCosts, referenceCosts []cost
}

// measure runs the two jobs in turn. A first pair fills the caches that are meant to be full, and does not count.
func (b *bench) measure(r row) (m measurement, err error) {
	m.row = r
	if r.after != nil {
		defer func() { err = errors.Join(err, r.after()) }()
	}
	runs := b.runs
	if r.slow {
		runs = b.slowRuns
	}
	for i := range runs + 1 {
		_, _ = fmt.Fprintf(b.log, "%s, against %s: %d of %d\n", r.name, r.against, i, runs)
		if r.before != nil {
			if err := r.before(); err != nil {
				return m, err
			}
		}
		if i == 0 && r.slow && len(r.reference.empty) > 0 {
			continue
		}
		reference, err := b.time(r.reference)
		if err != nil {
			return m, err
		}
		ours, err := b.time(r.ours)
		if err != nil {
			return m, err
		}
		if i > 0 {
			m.ourCosts, m.referenceCosts = append(m.ourCosts, ours), append(m.referenceCosts, reference)
		}
	}
	return m, nil
}

const tableHeader = `| Run | Ours | Reference | Time | CPU time | Peak memory |
|---|---|---|---|---|---|
`

func (m measurement) String() string {
	seconds := func(c cost) float64 { return c.seconds }
	megabytes := func(c cost) float64 { return c.megabytes }
	both := func(costs []cost) string {
		return fmt.Sprintf("%.2f s, %.0f MB", median(each(costs, seconds)), median(each(costs, megabytes)))
	}
	return fmt.Sprintf("| %s | %s | %s: %s | %s | %s | %s |", m.name, both(m.ourCosts), m.against, both(m.referenceCosts),
		m.ratio(seconds), m.ratio(func(c cost) float64 { return c.cpuSeconds }), m.ratio(megabytes))
}

// ratio returns the median of the pairs' ratios.
func (m measurement) ratio(of func(cost) float64) string {
	ratios := each(m.ourCosts, of)
	for i, reference := range m.referenceCosts {
		if of(reference) == 0 || ratios[i] == 0 {
			return "not measured"
		}
		ratios[i] /= of(reference)
	}
	return fmt.Sprintf("%.2f×", median(ratios))
}

func each(costs []cost, of func(cost) float64) []float64 {
	values := make([]float64, len(costs))
	for i, c := range costs {
		values[i] = of(c)
	}
	return values
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
