package app

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/baseline"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// saveBaseline keeps the entries of an earlier baseline for the packages and rules that this run did not check.
func (c *command) saveBaseline(v verdict) error {
	name := output.Relative(c.dir, c.writeBaseline)
	if len(c.problems) > 0 {
		return fmt.Errorf("%s was not written, because it would miss what could not be analysed", name)
	}
	written := baseline.Of(v.findings)
	earlier, _ := baseline.Read(c.writeBaseline) // writing it again is the cure for a broken one
	for key, entry := range earlier {
		if entry.Count > written[key].Count && !v.analysis.Checked(key.Package, key.Rule) {
			written[key] = entry
		}
	}
	if err := textfile.Replace(c.writeBaseline, written.Format()); err != nil {
		return fmt.Errorf("baseline %w", err)
	}
	c.say("wrote %s to %s", output.Count(len(v.findings), "finding"), name)
	return nil
}

func (c *command) listStale(stale map[string][]baseline.Entry) {
	for _, name := range slices.Sorted(maps.Keys(stale)) {
		for _, entry := range stale[name] {
			c.say("stale baseline entry: %s in %s of %s (%s): %d no longer found",
				entry.Rule, cmp.Or(entry.Function, "a file"), entry.Package, entry.Origin, entry.Count)
		}
		c.say("-write-baseline %s drops the %s", output.Relative(c.dir, name), output.Count(len(stale[name]), "stale entry"))
	}
}
