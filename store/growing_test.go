package store_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"omavalvonta/internal/event"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

// What the store keeps in memory must follow imports and voiding, and still give an earlier size as it was.
func TestCountsNamesAndUsersFollowTheLog(t *testing.T) {
	site := testsite.New(t)
	expect := func(logSize int64, wantEvents, wantClients, wantUsers int) int64 {
		t.Helper()
		read := func(c store.Criteria) *store.Reading {
			c.Period, c.Source = event.AllTime, "a"
			reading, err := site.Store.Read(t.Context(), site.Actor, store.ReadRequest{Purpose: store.ToSearch, Criteria: c, LogSize: logSize})
			check(t, err)
			return reading
		}
		all := read(store.Criteria{})
		tally, err := all.Tally(t.Context())
		check(t, err)
		everyone, err := all.Everyone(t.Context())
		check(t, err)
		named, users := read(store.Criteria{Client: "Mäk"}).People, read(store.Criteria{User: "Juhani"}).Users
		if tally.Total != wantEvents || len(named) != wantClients || len(everyone) != wantClients || len(users) != wantUsers {
			t.Errorf("%d events, %d of %d clients, %d users", tally.Total, len(named), len(everyone), len(users))
		}
		return all.LogSize
	}
	by := func(userID string, e event.Event) event.Event {
		e.UserID, e.UserName = userID, "Juhani Järvinen"
		return e
	}
	site.Import("a", by("105", seen(1, aino, "", "Mäkinen Aino")))
	first := expect(0, 1, 1, 1)
	second := site.Import("a", by("123", seen(2, eero, "", "Mäkelä Eero")), by("105", seen(3, aino, "", "Mäkinen Aino")))
	expect(0, 3, 2, 2)
	expect(first, 1, 1, 1)
	check(t, site.Store.Write(t.Context(), func(tx *store.Tx) error { return tx.Void(store.Void{ImportID: second.ID}) }))
	expect(0, 1, 1, 1)
}

func TestDaySpansFollowTheLog(t *testing.T) {
	site := testsite.New(t)
	expect := func(from event.Day, want ...store.DaySpan) {
		t.Helper()
		got, err := site.Store.DaySpans(t.Context(), "a", event.Period{From: from, To: may4 + 1})
		check(t, err)
		if !slices.EqualFunc(got, want, func(a, b store.DaySpan) bool { return a.First.Equal(b.First) && a.Last.Equal(b.Last) }) {
			t.Errorf("from %v: got %v, want %v", from, got, want)
		}
	}
	use := func(day event.Day, seconds int) event.Event {
		return event.Event{Time: at(day, seconds), UserID: "lkoski"}
	}
	span := func(day event.Day, first, last int) store.DaySpan {
		return store.DaySpan{First: at(day, first), Last: at(day, last)}
	}
	site.Import("a", use(may4-1, 50), use(may4, 200), use(may4, 300), use(may4+2, 1))
	site.Import("b", use(may4, 1))
	expect(may4, span(may4, 200, 300))
	later := site.Import("a", use(may4, 100), use(may4+1, 7))
	expect(may4, span(may4, 100, 300), span(may4+1, 7, 7))
	_, err := site.Store.Append(t.Context(), "a", []event.Event{use(may4, 400)})
	check(t, err)
	expect(may4, span(may4, 100, 400), span(may4+1, 7, 7))
	expect(may4+1, span(may4+1, 7, 7))
	expect(may4-1, span(may4-1, 50, 50), span(may4, 100, 400), span(may4+1, 7, 7))
	check(t, site.Store.Write(t.Context(), func(tx *store.Tx) error { return tx.Void(store.Void{ImportID: later.ID}) }))
	expect(may4, span(may4, 200, 400))
}

func TestTheStaffListGivesOnlyAMissingName(t *testing.T) {
	site := testsite.New(t)
	events := []event.Event{seen(1, aino, "", ""), seen(2, aino, "", ""), seen(3, aino, "", "")}
	events[0].Time, events[2].UserName = events[0].Time.AddDate(0, 0, -1), "Tiina Entinen"
	site.Import("a", events...)
	check(t, site.Store.Write(t.Context(), func(tx *store.Tx) error {
		return store.StaffList.Put(tx, 1, store.Employee{UserID: "U", Name: "Tiina Nykyinen", Profession: "hammaslääkäri", StartedOn: events[1].Day()})
	}))
	var got []string
	for _, e := range site.All(store.Criteria{Source: "a"}) {
		got = append(got, e.UserName+string(e.Profession))
	}
	if want := []string{"", "Tiina Nykyinen", "Tiina Entinen"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestALongPassTellsItsProgressAndStopsWhenCancelled(t *testing.T) {
	site := testsite.New(t)
	var events []event.Event
	for day := range 400 {
		e := seen(day, aino, "", "")
		e.Time = e.Time.AddDate(0, 0, -day)
		events = append(events, e)
	}
	site.Import("a", events...)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reading, furthest := site.Read(store.Criteria{Text: "ei missään"}), 0.0
	reading.Progress = func(done, total int64) {
		if furthest = float64(done) / float64(total); furthest > 0.1 {
			cancel()
		}
	}
	if _, err := reading.Page(ctx, store.PageRequest{Size: 100}); !errors.Is(err, context.Canceled) || furthest <= 0.1 || furthest > 0.5 {
		t.Errorf("stopped at %.2f: %v", furthest, err)
	}
}
