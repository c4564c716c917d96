package search

import (
	"slices"
	"strings"
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/store"
)

func TestParsePeriod(t *testing.T) {
	for typed, want := range map[[2]string]string{
		{" 4. 5. 2026", "2026-05-04"}: "4.5.2026",
		{"1.1.1900", "1.1.9999"}:      event.AllTime.Finnish(),
		{"", "31.2.2026"}:             "from invalid.required to invalid.day",
		{"5.5.2026", "4.5.2026"}:      "to invalid.period",
	} {
		period, err := ParsePeriod(typed[0], typed[1])
		var got []string
		for _, failure := range fault.All(err) {
			got = append(got, failure.Field, failure.Message.Key)
		}
		if err == nil {
			got = []string{period.Finnish()}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q gave %v", typed, got)
		}
	}
}

func TestParseKinds(t *testing.T) {
	for typed, want := range map[string][]event.Kind{"": nil, "ALL": nil, "*": nil, "Login, logout": {event.KindLogin, event.KindLogout}} {
		if got, err := ParseKinds(typed); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gave %v, %v", typed, got, err)
		}
	}
	if _, err := ParseKinds("login,coffee"); fault.CodeOf(err) != fault.Invalid {
		t.Error(err)
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct {
		client string
		people int
		want   []string
	}{
		{"*", 0, nil},
		{"120375-912X", 1, nil},
		{"121237-123J", 1, []string{"search.hetu_mistyped"}},
		{"120375/912X", 0, []string{"search.hetu_mistyped", "search.client_unknown"}},
		{"120375-912*", 2, []string{"search.several_clients"}},
	} {
		var got []string
		for _, warning := range Warnings(store.Criteria{Client: c.client}, &store.Reading{People: make([]store.Person, c.people)}) {
			got = append(got, warning.Key)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%q gave %v", c.client, got)
		}
	}
}
