package listing

import (
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
)

func TestWithoutHetus(t *testing.T) {
	const uuid = "5f121237-123a-4b6c-8d7e-0a1b2c3d4e5f"
	for _, c := range []struct{ name, own, text, want string }{
		{"another's", "", "äiti 120375-912x soitti", "äiti " + Mark + " soitti"},
		{"wrong check character", "", "121237-123J", Mark},
		{"own and malformed", "TMP-1203/AB", "ks. tmp-1203/ab ja TMP-1203/AB", "ks. " + Mark + " ja " + Mark},
		{"own is the start of another's", "120375", "120375-912X, 120375", Mark + ", " + Mark},
		{"own is a stray character", "1", "hammas 11, 21 ja 31", "hammas 11, 21 ja 31"},
		{"a UUID stays whole", "", uuid + " 120375-912X", uuid + " " + Mark},
		{"a valid hetu across a UUID's end", "", "5f121237-abcd-4b6c-8d7e-0a1b2c120375-912X", "5f121237-abcd-4b6c-8d7e-0a1b2c" + Mark},
	} {
		e := event.Event{ClientHetu: c.own, Details: c.text}
		if clean := WithoutHetus(&e); clean.Details != c.want || clean.ClientHetu != "" {
			t.Errorf("%s: got %q and %q, want %q", c.name, clean.Details, clean.ClientHetu, c.want)
		}
		if e.ClientHetu != c.own || e.Details != c.text {
			t.Errorf("%s: the original changed", c.name)
		}
	}
}

func TestQuotingHidesNoHetuInOwnEntries(t *testing.T) {
	e := event.Event{Source: event.OwnSource, Query: string(event.Facts("").With("x", "a; 120375\t912X").With("y", "b"))}
	clean := WithoutHetus(&e)
	if got := finnish.Value(event.FieldQuery, &clean); got != "x: a; "+Mark+"; y: b" {
		t.Errorf("got %q", got)
	}
}

func TestNoFormatLeaksAHetuFromAnyField(t *testing.T) {
	around := rapid.SampledFrom([]string{"", " ", "x", "7", "ä", "\n", `"`, "=", "hetu:", "; "})
	rapid.Check(t, func(t *rapid.T) {
		var planted []string
		plant := func() string {
			born := time.Date(1930, 1, rapid.IntRange(1, 35_000).Draw(t, "born"), 0, 0, 0, 0, time.UTC)
			code := hetu.Synthetic(born, rapid.IntRange(0, 99).Draw(t, "serial"))
			if planted = append(planted, code); rapid.Bool().Draw(t, "lower case") {
				code = strings.ToLower(code)
			}
			return around.Draw(t, "before") + code + around.Draw(t, "after")
		}
		e := event.Event{Time: halfPastMidnight}
		for _, field := range event.StoredFields {
			if field.Set(&e, plant()); field.Type.Repeats() {
				field.Set(&e, string(event.ListOf(plant(), plant())))
			}
		}
		e.Extras = event.ExtrasOf(event.Extra{Name: plant(), Value: plant()}, event.Extra{Name: plant(), Value: "1"})
		own, sparse := e, e
		own.OriginalSource = event.OwnSource
		sparse.UserID, sparse.Module, sparse.Function, sparse.Details = "", "", "", ""

		for _, name := range formatNames {
			text := strings.ToUpper(readable(t, Format(name), &e, &own, &sparse))
			if !strings.Contains(text, Mark) {
				t.Fatalf("%s shows no mark", name)
			}
			for _, code := range planted {
				if strings.Contains(text, code) {
					t.Fatalf("%s leaks %s", name, code)
				}
			}
		}
	})
}
