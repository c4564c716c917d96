package logfile

import (
	"slices"
	"strconv"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
)

// mapper gives a file's headers their meaning, by a profile if it has one with columns.
type mapper struct {
	profile Profile
	// targets and translations are keyed by the folded header.
	targets      map[string]string
	translations map[string]map[string][]Translation
	// surveying uses the profile only to find the header, and refuses no layout.
	surveying bool
	// first is the file's first layout, and seen holds the profile's headers that the file has had.
	first *layout
	seen  map[string]bool
}

func newMapper(profile Profile) *mapper {
	m := &mapper{profile: profile, targets: map[string]string{}, translations: map[string]map[string][]Translation{}, seen: map[string]bool{}}
	for _, rule := range profile.Columns {
		m.targets[event.Fold(rule.Header)] = rule.Target
	}
	for _, translation := range profile.Values {
		header, from := event.Fold(translation.Header), event.Fold(translation.From)
		if translation.To == "" {
			continue
		}
		if m.translations[header] == nil {
			m.translations[header] = map[string][]Translation{}
		}
		m.translations[header][from] = append(m.translations[header][from], translation)
	}
	return m
}

func (m *mapper) hasColumns() bool { return len(m.targets) > 0 }

func (m *mapper) knows(header string) bool {
	_, known := m.targets[event.Fold(header)]
	return known
}

// isHeader also takes a row that has half of the profile's headers, so that a change can be named.
func (m *mapper) isHeader(cells []string) bool {
	if m.hasColumns() && mayBeHeader(cells) {
		known := 0
		for i, cell := range cells {
			if cell == "" && m.knows(unnamedColumn(i).header) || m.knows(cell) {
				known++
			}
		}
		if known >= 2 && 2*known >= len(m.targets) {
			return true
		}
	}
	return isHeader(cells)
}

func (m *mapper) layoutOf(header []string, isJSON bool) (*layout, error) {
	l := layoutOf(header, isJSON)
	if m.first == nil {
		m.first = l
	}
	if !m.hasColumns() || m.surveying {
		l.mayHideAction = !l.exported && !l.has((*column).isAction) &&
			l.has(func(c *column) bool { return c.role == roleExtra && procedureWords.in(wordsOf(c.name)) })
		return l, nil
	}
	if change := m.compare(l.headers(), isJSON); !change.isNone() {
		return nil, change.refusal()
	}
	for i, c := range l.columns {
		l.columns[i] = m.apply(c)
	}
	l.translated = len(m.translations) > 0
	return l, nil
}

// apply leaves a column as it was recognised where the profile agrees, so that saving a profile
// does not make the rows of earlier imports look new.
func (m *mapper) apply(c *column) *column {
	if !m.hasColumns() || m.surveying {
		return c
	}
	header := event.Fold(c.header)
	if target := m.targets[header]; target != c.target() {
		c = c.as(target)
	}
	c.translations, m.seen[header] = m.translations[header], true
	return c
}

// change is how a file's headers differ from the profile's.
type change struct{ missing, added []string }

func (c change) isNone() bool { return len(c.missing)+len(c.added) == 0 }

// compare misses nothing in JSON, where an object may leave out its empty keys.
func (m *mapper) compare(headers []string, isJSON bool) (found change) {
	present := map[string]bool{}
	for _, header := range headers {
		if present[event.Fold(header)] = true; !m.knows(header) {
			found.added = append(found.added, header)
		}
	}
	for _, rule := range m.profile.Columns {
		// A header row does not show the nameless columns at its end.
		number, isUnnamed := strings.CutPrefix(rule.Header, unnamedPrefix)
		position, _ := strconv.Atoi(number)
		if !isJSON && !present[event.Fold(rule.Header)] && (!isUnnamed || position <= len(headers)) {
			found.missing = append(found.missing, rule.Header)
		}
	}
	return found
}

func (c change) refusal() error {
	switch {
	case c.added == nil:
		return fault.New(fault.Conflict, "logfile.layout.missing", named(c.missing...))
	case c.missing == nil:
		return fault.New(fault.Conflict, "logfile.layout.added", named(c.added...))
	}
	return fault.New(fault.Conflict, "logfile.layout.changed", named(c.missing...), named(c.added...))
}

// requireSeen refuses JSON in which no object had any of the profile's keys of one kind.
func (m *mapper) requireSeen(is func(*column) bool) error {
	var lost change
	for _, rule := range m.profile.Columns {
		if meaning, _ := columnFor(rule.Target); is(meaning) {
			if m.seen[event.Fold(rule.Header)] {
				return nil
			}
			lost.missing = append(lost.missing, rule.Header)
		}
	}
	if lost.isNone() {
		return nil
	}
	return lost.refusal()
}

// yieldsTo reports whether a file is in the product's own field names, and not a changed form of
// the profile's layout.
func (m *mapper) yieldsTo(l *layout, isJSON bool) bool {
	if !l.own || l.exported {
		return l.exported
	}
	found := m.compare(l.headers(), isJSON)
	var headers []string
	for _, rule := range m.profile.Columns {
		headers = append(headers, rule.Header)
	}
	isForeign := func(header string) bool {
		return event.FieldNamed(header) == nil && !slices.Contains(exportKeys, header)
	}
	losesMeaning := func(header string) bool { return isForeign(header) && m.targets[event.Fold(header)] != "" }
	switch {
	case !m.hasColumns() || found.isNone():
		return false
	case !layoutOf(headers, false).own:
		return true
	}
	return !slices.ContainsFunc(l.headers(), isForeign) && (found.added != nil || !slices.ContainsFunc(found.missing, losesMeaning))
}

var exportKeys = []string{event.FieldRemarks.Name, event.FieldOriginal.Name}

// named lists headers for a message.
func named(headers ...string) string {
	const most = 12
	var shown []string
	for _, header := range headers[:min(len(headers), most)] {
		shown = append(shown, excerpt(header))
	}
	if len(headers) > most {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}

// excerpt gives a cell for a message. A cell may hold anything, so a hetu is removed.
func excerpt(text string) string {
	const longest = 40
	text = hetu.Redact(text, "…")
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}
