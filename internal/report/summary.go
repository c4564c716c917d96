package report

import (
	"cmp"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

// summarise gathers the entries of each day and unit on one row, whoever made them (LRT1.1.2). A
// grouping by purpose or person divides those rows further.
func summarise(spec Spec, entries []entry) []entry {
	type place struct {
		day         event.Day
		unit, group string
	}
	var order []place
	gathered, ungathered := map[place][]*entry{}, body{spec: spec, entries: entries}
	for i := range entries {
		at := place{event.DayOf(entries[i].time), entries[i].unit, ungathered.groupOf(i)}
		if gathered[at] == nil {
			order = append(order, at)
		}
		gathered[at] = append(gathered[at], &entries[i])
	}
	rows := make([]entry, len(order))
	for i, at := range order {
		rows[i] = summary(spec.Lang, gathered[at])
	}
	return rows
}

func summary(lang i18n.Lang, entries []*entry) entry {
	all := func(separator string, of func(*entry) string) string {
		var values []string
		for _, e := range entries {
			values = slices.AppendSeq(values, strings.SplitSeq(of(e), "\n"))
		}
		return join(separator, values...)
	}
	row := entry{
		section: sectionSummary, time: entries[0].time, unit: entries[0].unit,
		title:         all("\n", func(e *entry) string { return cmp.Or(e.title, lang.T("report.untitled_user")) }),
		controller:    all("; ", func(e *entry) string { return e.controller }),
		purpose:       all("\n", func(e *entry) string { return e.purpose }),
		socialService: all(", ", func(e *entry) string { return e.socialService }),
		dataPeriod:    all(", ", func(e *entry) string { return e.dataPeriod }),
		withheld:      all("\n", func(e *entry) string { return e.withheld }),
		ownData:       dataSummary(lang, entries, sectionOwn),
		receivedData:  dataSummary(lang, entries, sectionReceived),
		disclosedData: dataSummary(lang, entries, sectionDisclosed),
		logViews:      dataSummary(lang, entries, sectionLogViews),
	}
	if !slices.ContainsFunc(entries, func(e *entry) bool { return e.adminOnly == "" }) {
		row.adminOnly = entries[0].adminOnly
	}
	return row
}

// dataSummary names each kind of data in a section once (LRT1.2), by the other party if there is one.
func dataSummary(lang i18n.Lang, entries []*entry, of section) string {
	var parties []string
	topics := map[string][]string{}
	for _, e := range entries {
		if e.section != of {
			continue
		}
		if topics[e.otherParty] == nil {
			parties = append(parties, e.otherParty)
		}
		names := e.views
		if len(names) == 0 {
			names = []string{cmp.Or(e.description, e.function, e.details, e.kind)}
		}
		for _, name := range names {
			if e.failed != "" {
				name = lang.T("report.summary.attempt", name)
			}
			topics[e.otherParty] = append(topics[e.otherParty], name)
		}
	}
	parts := make([]string, len(parties))
	for i, party := range parties {
		parts[i] = join(", ", topics[party]...)
		if party != "" {
			parts[i] += " (" + party + ")"
		}
	}
	return strings.Join(parts, "; ")
}
