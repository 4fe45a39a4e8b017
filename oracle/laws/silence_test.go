package laws_test

import "testing"

// TestSilenceIsAccountedFor is law 6. Hidden bodies make sure that there is silence to account for.
func TestSilenceIsAccountedFor(t *testing.T) {
	var wrong failures
	silent := 0
	for _, c := range configs(quick) {
		all := []*subject{original(t, c)}
		for _, how := range hidings {
			all = append(all, hidden(t, c, how))
		}
		for _, s := range all {
			unfollowed, total := checkReasons(t, s, &wrong)
			checkCoverage(t, s, unfollowed, total, &wrong)
			silent += total
		}
	}
	wrong.report(t, "faults in the account")
	if silent == 0 {
		t.Error("every method is followed although bodies are hidden")
	}
}

// checkReasons checks the contracts, and counts the methods that are not followed, by service and in all.
func checkReasons(t *testing.T, s *subject, wrong *failures) (unfollowed map[string]int, total int) {
	t.Helper()
	unfollowed = map[string]int{}
	for _, h := range s.program.Handlers {
		c, found := s.codes(t)[h.Method]
		switch {
		case !found:
			wrong.addf("%s: %s has no contract", s.name, h.Method)
		case c.Followed == nil:
			wrong.addf("%s: %s does not say whether it is followed", s.name, h.Method)
		case c.Complete && !*c.Followed:
			wrong.addf("%s: %s is complete, but not followed", s.name, h.Method)
		case !c.Complete && c.Reason == "":
			wrong.addf("%s: %s is not complete, and has no reason", s.name, h.Method)
		}
		if c.Followed != nil && !*c.Followed {
			unfollowed[h.Service]++
			total++
		}
	}
	return unfollowed, total
}

func checkCoverage(t *testing.T, s *subject, unfollowed map[string]int, total int, wrong *failures) {
	t.Helper()
	coverage := s.lint(t).Coverage
	if coverage == nil {
		wrong.addf("%s: the lint run has no coverage", s.name)
		return
	}
	if methods := len(s.codes(t)); coverage.Methods != methods || coverage.Followed != methods-total {
		wrong.addf("%s: the lint run followed %d of %d methods, and codes %d of %d", s.name, coverage.Followed, coverage.Methods, methods-total, methods)
	}
	explained := map[string]int{} // by service; a gap in a library, under "", may explain a method of any
	sum := 0
	for _, gap := range coverage.Gaps {
		if _, err := s.module.Line(gap.File, gap.Line); err != nil {
			wrong.addf("%s: the gap %+v has no real place: %v", s.name, gap, err)
		}
		service, most := serviceOf(gap.File), total
		switch {
		case gap.Undecided:
			most = coverage.Undecided
		case service != "":
			most = unfollowed[service]
		}
		if gap.Reason == "" || gap.Methods < 1 || gap.Methods > most {
			wrong.addf("%s: the gap %+v needs a reason, and from 1 to %d methods", s.name, gap, most)
		}
		if !gap.Undecided { // which explains no method that is not followed
			explained[service] += gap.Methods
			sum += gap.Methods
		}
	}
	if sum < total {
		wrong.addf("%s: %d methods are not followed, and the gaps account for %d", s.name, total, sum)
	}
	for service, n := range unfollowed {
		if got := explained[service] + explained[""]; got < n {
			wrong.addf("%s: %d methods of %s are not followed, and the gaps account for %d", s.name, n, service, got)
		}
	}
}
