package describe

import (
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/internal/i18n"
)

func TestValues(t *testing.T) {
	en := i18n.English
	for _, c := range []struct {
		source      string
		field       *event.Field
		value, want string
	}{
		{"a", event.FieldAction, "1", en.T("code.action.1")},
		{"a", event.FieldAction, "katselu", en.T("code.action.1")},
		{"a", event.FieldAction, "1=Avaus", "Viewed (Avaus)"},
		{"a", event.FieldAction, "99", en.T("code.unknown", "99")},
		{"a", event.FieldViews, string(event.ListOf("7777=Oma", "Muu")), "Oma, Muu"},
		{"a", event.FieldDelayed, "", ""},
		{"a", event.FieldDelayed, "false", en.T("switch.false")},
		{"a", event.FieldDataFrom, "2026-05-04", "4.5.2026"},
		{"a", event.FieldFunction, "search", "search"},
		{"a", event.FieldQuery, "kind=login", "kind=login"},
		{event.OwnSource, event.FieldFunction, "search", en.T("own.function.search")},
		{event.OwnSource, event.FieldQuery, "from=2026-05-04; kind=login,logout; text=true",
			en.T("own.fact.from") + ": 4.5.2026; " + en.T("own.fact.kind") + ": " + en.T("kind.login") + ", " + en.T("kind.logout") +
				"; " + en.T("own.fact.text") + ": true"},
	} {
		e := event.Event{Source: c.source}
		c.field.Set(&e, c.value)
		if got := (Words{Lang: en}).Value(c.field, &e); got != c.want {
			t.Errorf("%s %q is %q, want %q", c.field.Name, c.value, got, c.want)
		}
	}
}

func TestOwnFactsAreInWordsWithTheInternalsLast(t *testing.T) {
	got := Words{Lang: i18n.Finnish}.Facts("rows=584.241; log_size=1030; report_for=authority; delivery_channel=post; format=xlsx; list=staff")
	const want = "Kenelle: Viranomainen; Toimitustapa: Paperilla postitse; Muoto: Excel; Luettelo: Henkilökunta; Rivit: 584.241; Lokin koko: 1030"
	if got != want {
		t.Errorf("got %q", got)
	}
}
