// Package report builds THL's log reports of levels 1 to 3 (chapter 5 of its log requirements).
package report

import (
	"iter"
	"maps"
	"slices"
	"strconv"

	"omavalvonta/internal/document"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/scrub"
)

// MaxEntries is the most that one report holds: some thousands of pages.
const MaxEntries = 50_000

// Report holds what its audience may see, and apart from that the issuer's review. No event is kept in it.
type Report struct {
	// The spec's Client, Requester, Selection, Available and Masks are cleared. These are their cleaned forms.
	spec                 Spec
	client, selection    document.Pairs
	requester, available string

	// count is of the log's entries, several of which may share a row.
	count   int
	entries []entry
	// traces has an item for each entry where the spec isComplete, and is nil on every other report.
	traces []trace

	// Document never reads these.
	omitted    []Omission
	redactions []Redaction
	unnamed    []string
}

// Build makes a report from the events that the caller has selected, of every kind. Unless the spec has
// ManyClients, they are one person's. The sequence may reuse its pointer.
func Build(spec Spec, known scrub.Known, events iter.Seq2[*event.Event, error]) (*Report, error) {
	spec, err := spec.settled()
	if err != nil {
		return nil, err
	}
	// Nothing is scrubbed until all is read: the last event's login may stand in the first one's text.
	r, staff := &Report{}, newStaff()
	var shown []*event.Event
	for e, err := range events {
		if err != nil {
			return nil, err
		}
		staff.learn(e)
		reason := spec.reasonToOmit(e)
		switch {
		case !spec.Period.Contains(e.Day()):
		case reason == OmittedNotClientData && spec.ManyClients && e.ClientKey() == "":
			// The whole staff's logins would bury the omissions that matter.
		case reason != "":
			r.omitted = append(r.omitted, omission(spec.words(), e, reason))
		case len(shown) == MaxEntries:
			return nil, fault.New(fault.TooLarge, "report.too_many", strconv.Itoa(MaxEntries))
		default:
			shown = append(shown, withoutCriteria(*e))
		}
	}
	slices.SortStableFunc(shown, func(a, b *event.Event) int { return a.Time.Compare(b.Time) })
	slices.SortStableFunc(r.omitted, func(a, b Omission) int { return a.Time.Compare(b.Time) })

	w := newWriter(spec, staff, known)
	r.client, r.selection, r.requester = w.client(), w.selection(), w.party(spec.Requester)
	r.available, r.count, r.entries = w.availability(), len(shown), make([]entry, 0, len(shown))
	own, unnamed := sittings{}, map[string]bool{}
	for i, e := range shown {
		en := w.entry(e)
		if shown[i] = nil; spec.Level == 2 && e.IsOwn() {
			r.entries = own.add(spec.Lang, r.entries, e, en)
		} else {
			r.entries = append(r.entries, en)
		}
		if spec.Level > 1 && en.user == "" && e.UserID != "" && !w.hidden[e.UserKey()] {
			unnamed[e.UserID] = true
		}
		if spec.isComplete() {
			r.traces = append(r.traces, w.trace(e))
		}
	}
	spec.Client, spec.Requester, spec.Selection, spec.Masks, spec.Available = Client{}, "", Selection{}, nil, nil
	r.spec, r.redactions, r.unnamed = spec, w.redactions, slices.Sorted(maps.Keys(unnamed))
	return r, nil
}

// reasonToOmit is empty for an event that belongs on the report.
func (s Spec) reasonToOmit(e *event.Event) OmissionReason {
	switch {
	case e.Kind == event.KindLogView && !s.IncludeLogViews:
		return OmittedLogView
	case e.Kind != event.KindLogView && e.Kind != "" && !e.Kind.UsesClientData():
		return OmittedNotClientData
	case !s.Audience.IsClientFacing():
		return ""
	case e.Delayed == event.True:
		return OmittedDelayed
	case e.SpecialContent == event.True:
		return OmittedSpecialContent
	case e.HiddenFromGuardian == event.True && s.Audience == ForGuardian:
		return OmittedHiddenFromGuardian
	}
	return ""
}

// withoutCriteria drops what a viewing of the log looked for, which may name anyone, or an omitted entry.
func withoutCriteria(e event.Event) *event.Event {
	if e.Kind == event.KindLogView {
		e.Query, e.Details, e.Description, e.ModalityText, e.Stamp, e.Encounter = "", "", "", "", "", ""
		e.Views, e.DataIDs, e.Extras, e.DataFrom, e.DataTo = "", "", "", "", ""
	}
	return &e
}
