// Package report builds THL's level 2 log report for a client (chapter 5 of its log requirements).
package report

import (
	"cmp"
	"iter"
	"slices"
	"strconv"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/scrub"
)

// MaxEntries is the most that one report holds: some thousands of pages.
const MaxEntries = 50_000

// Report holds only what the client may see. No event is kept in it.
type Report struct {
	spec Spec
	// client and requester are the scrubbed forms of those in the Spec.
	client     document.Pairs
	requester  string
	entries    []entry
	omitted    []Omission
	redactions []Redaction
}

// Build makes a report from one person's events of every kind. The sequence may reuse its pointer.
func Build(spec Spec, known scrub.Known, events iter.Seq2[*event.Event, error]) (*Report, error) {
	spec, err := spec.settled()
	if err != nil {
		return nil, err
	}
	// Nothing is scrubbed until all is read: the last event's login may stand in the first one's text.
	var shown []event.Event
	staff := newStaff()
	for e, err := range events {
		if err != nil {
			return nil, err
		}
		staff.learn(e)
		if !isShown(e) || !spec.Period.Contains(e.Day()) {
			continue
		}
		if len(shown) == MaxEntries {
			return nil, fault.New(fault.TooLarge, "report.too_many", strconv.Itoa(MaxEntries))
		}
		shown = append(shown, *e)
	}
	if known.Subject.FamilyName == "" && known.Subject.GivenNames == "" {
		known.Subject.FamilyName, known.Subject.GivenNames = spec.Client.FamilyName, spec.Client.GivenNames
	}
	known.Subject.IDs = append(slices.Clip(known.Subject.IDs), spec.Client.ID)

	w := newWriter(spec, staff, known)
	r := &Report{spec: spec, client: w.client(spec.Client), requester: w.scrubber.Party(spec.Requester)}
	for i := range shown {
		r.entries = append(r.entries, w.entry(&shown[i]))
	}
	slices.SortStableFunc(r.entries, func(a, b entry) int { return a.time.Compare(b.time) })
	return r, nil
}

// isShown leaves out delayed data (LRY7), special content (LRY8) and all that is not use of client data.
func isShown(e *event.Event) bool {
	return (e.Kind == "" || e.Kind.UsesClientData()) && e.Delayed != event.True && e.SpecialContent != event.True
}

// client identifies the client by name and date of birth, or by id where the date is not known (LRK1).
func (w *writer) client(c Client) document.Pairs {
	born := w.words.Value(event.FieldClientBirthDate, &event.Event{ClientBirthDate: c.BirthDate})
	if date, ok := hetu.BirthDate(c.Hetu); ok && born == "" {
		born = event.Date(date.Date()).Finnish()
	}
	ownHetu := hetu.Normalise(c.Hetu)
	if !hetu.Shaped(ownHetu) {
		ownHetu = w.text(c.Hetu)
	}
	pairs := document.Pairs{
		{Label: w.lang.T("report.client"), Value: cmp.Or(w.scrubber.Party(c.GivenNames+" "+c.FamilyName), w.lang.T("report.unknown"))},
		{Label: w.lang.T("report.birth_date"), Value: w.text(born)},
		{Label: w.lang.T("report.hetu"), Value: ownHetu},
	}
	if born == "" {
		pairs = append(pairs, document.Pair{Label: w.words.Label(event.FieldClientID), Value: w.text(c.ID)})
	}
	return pairs
}
