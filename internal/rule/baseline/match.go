package baseline

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// sighting is a finding with its code.
type sighting struct {
	report.Finding
	key   report.Key
	at    excerpt
	hint  string
	trace []excerpt
	// listed is set once it is paired with a fault.
	listed bool

	stops  []excerpt       // see path
	passed map[string]bool // see passes
}

func (s *sources) look(finding report.Finding) *sighting {
	start := finding.At.Start
	seen := &sighting{Finding: finding, key: finding.Key(), at: excerpt{s.file(start.File), start.Line, max(start.Line, finding.At.End.Line)}}
	seen.hint = seen.at.hint()
	for _, step := range finding.Trace {
		if step.At.Valid() {
			seen.trace = append(seen.trace, excerpt{s.file(step.At.File), step.At.Line, step.At.Line})
		}
	}
	return seen
}

// path returns the finding's code, what feeds it, and its trace.
func (s *sighting) path() []excerpt {
	if s.stops == nil {
		s.stops = append(s.at.feeds(), s.trace...)
	}
	return s.stops
}

// upstream returns the part of the path that comes before the finding's place.
func (s *sighting) upstream() []excerpt {
	if here := slices.IndexFunc(s.trace, s.at.overlaps); here >= 0 {
		return s.path()[:len(s.path())-len(s.trace)+here]
	}
	return s.path()
}

// passes reports whether code with the hint starts at a step of the trace.
func (s *sighting) passes(hint string) bool {
	if s.passed == nil {
		s.passed = map[string]bool{}
		for _, stop := range s.trace {
			for _, code := range stop.neighbours() {
				if code.first == stop.first {
					s.passed[code.hint()] = true
				}
			}
		}
	}
	return s.passed[hint]
}

// fault is one of the findings that an entry counts.
type fault struct {
	*Entry
	origin origin
	// hint is empty if the entry has too few.
	hint   string
	paired *sighting
}

// pairing is one subtraction.
type pairing struct {
	*sources
	sightings []*sighting
	faults    []*fault
	// functions holds the faults by package and function.
	functions map[[2]string][]*fault
}

// Subtract returns the findings beyond the baseline, and the entries, with what is left of their counts, that no finding used up.
func (b Baseline) Subtract(findings []report.Finding, unsaved textfile.Unsaved) (fresh []report.Finding, unused []Entry) {
	if len(b) == 0 {
		return findings, nil
	}
	p := &pairing{sources: newSources(unsaved), functions: map[[2]string][]*fault{}}
	for _, finding := range findings {
		p.sightings = append(p.sightings, p.look(finding))
	}
	entries := b.entries()
	for i := range entries {
		p.addFaults(&entries[i])
	}

	inFunction := func(seen *sighting) []*fault { return p.functions[[2]string{seen.Package, seen.Function}] }
	p.round(inFunction, func(f *fault, seen *sighting) bool { return f.Key == seen.key && f.hint == seen.hint })
	p.round(inFunction, func(f *fault, seen *sighting) bool {
		return f.hint == seen.hint && !seen.inOtherLanguage() && mentions(textOf(seen.at.feeds()), f.origin.word)
	})
	p.round(inFunction, func(f *fault, seen *sighting) bool { return f.hint == seen.hint && f.agrees(seen) })
	p.round(inFunction, func(f *fault, seen *sighting) bool { return f.Key == seen.key })
	p.round(inFunction, p.sameCode)
	free := slices.DeleteFunc(slices.Clone(p.faults), func(f *fault) bool { return f.paired != nil })
	anywhere := func(*sighting) []*fault { return free }
	p.round(anywhere, func(f *fault, seen *sighting) bool { return p.inRenamed(f, seen.at) && p.sameCode(f, seen) })
	p.round(anywhere, func(f *fault, seen *sighting) bool {
		return f.Rule == seen.Rule && f.Origin == seen.key.Origin && p.inRenamed(f, seen.at)
	})
	p.round(anywhere, func(f *fault, seen *sighting) bool { return seen.passes(f.hint) && p.moved(f, seen) })
	p.round(anywhere, p.moved)
	p.spread(free)

	for _, seen := range p.sightings {
		if !seen.listed {
			fresh = append(fresh, seen.Finding)
		}
	}
	return fresh, slices.DeleteFunc(entries, func(entry Entry) bool { return entry.Count == 0 })
}

func (p *pairing) addFaults(entry *Entry) {
	function := [2]string{entry.Package, entry.Function}
	for i := range min(entry.Count, max(len(entry.Hints), len(p.sightings))) {
		f := &fault{Entry: entry, origin: originOf(entry)}
		if i < len(entry.Hints) {
			f.hint = entry.Hints[i]
		}
		p.faults, p.functions[function] = append(p.faults, f), append(p.functions[function], f)
	}
}

// round pairs each finding that is left with the first free candidate that fits it.
func (p *pairing) round(candidates func(*sighting) []*fault, fits func(*fault, *sighting) bool) {
	for _, seen := range p.sightings {
		for _, f := range candidates(seen) {
			if !seen.listed && f.paired == nil && fits(f, seen) && f.allows(seen) {
				f.paired, seen.listed = seen, true
				f.Count--
			}
		}
	}
}

// spread lets a fault that has moved out of its function stand for several findings: one in a helper can become one in
// each handler that calls it.
func (p *pairing) spread(faults []*fault) {
	for _, f := range faults {
		if f.paired == nil || p.holds(f, f.paired.at) {
			continue
		}
		for _, seen := range p.sightings {
			seen.listed = seen.listed || seen.Rule == f.paired.Rule && !p.holds(f, seen.at) && p.moved(f, seen) && f.allows(seen)
		}
	}
}

// allows applies the stricter terms of Earlier.
func (f *fault) allows(seen *sighting) bool {
	return f.codes == nil || f.Rule == seen.Rule && !slices.ContainsFunc(codesIn(seen.Message), func(code catalog.Code) bool { return !f.codes[code] })
}

// agrees reports whether the finding's error comes from where the fault's did.
func (f *fault) agrees(seen *sighting) bool {
	if f.Origin == seen.key.Origin {
		return true
	}
	if seen.inOtherLanguage() {
		return false
	}
	said := []string{seen.Message, seen.Origin, textOf(seen.path())}
	for _, stop := range seen.trace {
		name, _ := stop.function()
		said = append(said, name)
	}
	return mentions(strings.Join(said, "\n"), f.origin.word) || f.wasFedBy(seen.at.feeds())
}

// inOtherLanguage reports whether the finding is about a service config's file, which its line of Go says nothing about.
func (s *sighting) inOtherLanguage() bool {
	return !s.at.isGo() || len(s.trace) == 1 && !s.trace[0].isGo()
}

func (f *fault) wasFedBy(code []excerpt) bool {
	return !slices.ContainsFunc(code, func(line excerpt) bool { return !slices.Contains(f.Path, line.firstLine().hint()) })
}

// elsewhere reports whether the fault's error evidently comes from other code than this, whose first excerpt is in the
// fault's function: the function shows the origin at another place, or has stopped calling it.
func (p *pairing) elsewhere(f *fault, code []excerpt) bool {
	// These rules name an RPC, whose error can come to the place in any way.
	ofClient := strings.HasPrefix(f.Rule, "clientcheck/") || strings.HasPrefix(f.Rule, "msgassert/")
	if ofClient || mentions(textOf(code), f.origin.word) || f.origin.member != "" && p.renamed(f.origin, code) {
		return false
	}
	_, function := code[0].function()
	// A callee that gives a code may be an interceptor, which the function never called.
	return mentions(function.text(), f.origin.word) || f.origin.member != "" && !f.origin.coded
}

// sameCode reports whether the finding lies on the fault's code, and nothing says that its error is another.
func (p *pairing) sameCode(f *fault, seen *sighting) bool {
	return hadHint(seen.at, f.hint, f.Origin) && (f.agrees(seen) || !seen.inOtherLanguage() && !p.elsewhere(f, seen.path()))
}

// holds reports whether the code is in the fault's function, under its name or a new one.
func (p *pairing) holds(f *fault, code excerpt) bool {
	name, _ := code.function()
	return name == f.Function && code.pkg == f.Package || p.inRenamed(f, code)
}

// inRenamed reports whether the fault's function is gone, and the code is in one that may have taken its place:
// one that the baseline does not know, of the same package or the same name.
func (p *pairing) inRenamed(f *fault, code excerpt) bool {
	name, _ := code.function()
	if name == "" || f.Function == "" || (code.pkg == f.Package) == (name == f.Function) || p.functions[[2]string{code.pkg, name}] != nil {
		return false
	}
	folder := filepath.Dir(code.name)
	if code.pkg != f.Package {
		folder = code.module.folder(strings.TrimSuffix(f.Package, "_test"))
	}
	return folder != "" && p.declaredIn(folder)[f.Function] == 0
}

// moved reports whether the finding is about the fault's error, at another stop on its path. The fault's code must still be there.
func (p *pairing) moved(f *fault, seen *sighting) bool {
	if seen.inOtherLanguage() {
		return false
	}
	onPath := f.Path == nil || f.wasFedBy([]excerpt{seen.at})
	within := p.holds(f, seen.at)
	for _, stop := range append([]excerpt{seen.at}, seen.trace...) {
		if !p.holds(f, stop) {
			continue
		}
		for _, was := range stop.neighbours() {
			if was.hint() != f.hint {
				continue
			}
			fed := was.feeds()
			later := slices.ContainsFunc(seen.upstream(), was.overlaps)
			// Two returns of one function that one call feeds are two faults.
			earlier := slices.ContainsFunc(fed, seen.at.overlaps) || was.overlaps(stop) || !within && slices.ContainsFunc(fed, stop.overlaps)
			if (later || earlier && onPath) && (f.wasFedBy(fed) || !p.elsewhere(f, fed)) {
				return true
			}
		}
	}
	return false
}
