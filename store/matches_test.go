package store_test

import (
	"maps"
	"slices"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func TestPossibleMatchesAreOfferedAndNotLinked(t *testing.T) {
	site := testsite.New(t)
	bornIn := func(year, serial int) string {
		return hetu.Synthetic(time.Date(year, time.March, 12, 0, 0, 0, 0, time.UTC), serial)
	}
	aino := bornIn(1975, 1)
	events := []event.Event{
		{ClientHetu: aino, ClientID: "contested", ClientFamilyName: "Mäki", ClientGivenNames: "Aino Maria"},
		{ClientHetu: bornIn(1990, 1), ClientID: "contested", ClientFamilyName: "Toinen"},
		{ClientID: "contested"},
		{ClientID: "name", ClientFamilyName: "MÄKI, Aino"},
		{ClientID: "both", ClientFamilyName: "Mäki", ClientGivenNames: "Aino", ClientBirthDate: "1975-03-12"},
		{ClientID: "married", ClientFamilyName: "Koski", ClientGivenNames: "Aino", ClientBirthDate: "12.3.1975"},
		{ClientID: "temporary", ClientHetu: bornIn(1975, 2), ClientFamilyName: "Mäki", ClientGivenNames: "Aino"},
		{ClientID: "namesake", ClientHetu: bornIn(1950, 1), ClientFamilyName: "Mäki", ClientGivenNames: "Aino"},
		{ClientID: "namesake", ClientFamilyName: "Mäki", ClientGivenNames: "Aino"},
		{ClientID: "same day", ClientFamilyName: "Berg", ClientGivenNames: "Bo", ClientBirthDate: "1975-03-12"},
	}
	for i := range events {
		events[i].Time, events[i].UserID = testsite.Start, "u"
	}
	site.Import("klinikka", events...)

	reading := site.Read(store.Criteria{Client: aino})
	matches, err := reading.PossibleMatches(t.Context(), reading.People[0])
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]store.MatchReason{}
	for _, match := range matches {
		got[match.Person.ID] = match.Reason
	}
	want := map[string]store.MatchReason{
		"contested": store.SameClientID, "name": store.SameName, "both": store.SameNameAndBirthDate,
		"married": store.SameBirthDate, "temporary": store.SameNameAndBirthDate,
	}
	if !maps.Equal(got, want) || len(matches) != len(want) {
		t.Errorf("got %v", got)
	}
	if own := site.All(store.Criteria{Client: aino, Source: "klinikka"}); len(own) != 1 {
		t.Errorf("%d events were linked", len(own))
	}
}

func TestGapsAreWhereASourceHasNoData(t *testing.T) {
	site := testsite.New(t)
	march := func(day int) event.Day { return event.Date(2026, time.March, day) }
	for _, day := range []int{2, 6, 9, 20} {
		site.Import("klinikka", event.Event{Time: march(day).Start(), UserID: "u"})
	}
	gaps, err := site.Store.Gaps(t.Context(), event.Period{From: march(1), To: event.LastDay})
	want := []store.Gap{
		{Source: "klinikka", Period: event.Period{From: march(1), To: march(1)}},
		{Source: "klinikka", Period: event.Period{From: march(10), To: march(19)}},
		{Source: "klinikka", Period: event.Period{From: march(21), To: event.DayOf(testsite.Start)}},
	}
	if err != nil || !slices.Equal(gaps, want) {
		t.Errorf("got %v, %v", gaps, err)
	}
}
