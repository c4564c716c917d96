// Package search holds what the search screen and the search command share: reading the criteria
// as people type them, and what to tell them of a result.
package search

import (
	"errors"
	"slices"
	"strings"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/i18n"
	"omavalvonta/store"
)

// ParseDay reads a day typed into the named field.
func ParseDay(field, typed string) (event.Day, error) {
	typed = strings.Join(strings.Fields(typed), "")
	if typed == "" {
		return 0, fault.InField(field, "invalid.required")
	}
	day, ok := event.ParseDay(typed)
	if !ok {
		return 0, fault.InField(field, "invalid.day", typed)
	}
	return min(max(day, event.FirstDay), event.LastDay), nil
}

// ParsePeriod reads the fields "from" and "to".
func ParsePeriod(from, to string) (event.Period, error) {
	first, fromErr := ParseDay("from", from)
	last, toErr := ParseDay("to", to)
	if err := errors.Join(fromErr, toErr); err != nil {
		return event.Period{}, err
	}
	if last < first {
		return event.Period{}, fault.InField("to", "invalid.period")
	}
	return event.Period{From: first, To: last}, nil
}

// ParseKinds reads kinds separated by commas. An empty text, "all" and "*" mean every kind.
func ParseKinds(typed string) ([]event.Kind, error) {
	if typed = event.Fold(typed); typed == "" || typed == "all" || typed == store.Everyone {
		return nil, nil
	}
	var kinds []event.Kind
	for name := range strings.SplitSeq(typed, ",") {
		kind := event.Kind(strings.TrimSpace(name))
		if !slices.Contains(event.Kinds, kind) {
			names := make([]string, len(event.Kinds))
			for i, known := range event.Kinds {
				names[i] = string(known)
			}
			return nil, fault.InField("kind", "invalid.oneof", strings.Join(names, ", "))
		}
		kinds = append(kinds, kind)
	}
	return kinds, nil
}

// Warnings says what might make a result other than it seems.
func Warnings(c store.Criteria, reading *store.Reading) []i18n.Message {
	var warnings []i18n.Message
	people := reading.People
	if hetu.Shaped(c.Client) && !hetu.Valid(c.Client) && !strings.Contains(c.Client, store.Everyone) {
		warnings = append(warnings, i18n.M("search.hetu_mistyped"))
	}
	switch {
	case c.HasClient() && len(people) == 0:
		warnings = append(warnings, i18n.M("search.client_unknown"))
	case len(people) > 1:
		warnings = append(warnings, i18n.M("search.several_clients"))
	}
	if len(reading.Users) > 1 && !strings.Contains(c.User, store.Everyone) {
		warnings = append(warnings, i18n.M("search.several_users"))
	}
	return warnings
}
