package store_test

import (
	"slices"
	"strconv"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

var (
	may4 = event.Date(2026, time.May, 4)

	aino  = hetuOf(1975, 1)
	eero  = hetuOf(1982, 2)
	helmi = hetuOf(2010, 3)
)

func hetuOf(year, serial int) string {
	return hetu.Synthetic(time.Date(year, time.March, 12, 0, 0, 0, 0, time.UTC), serial)
}

func at(day event.Day, seconds int) time.Time {
	return day.Start().Add(time.Duration(seconds) * time.Second)
}

// visits is perDay events of Aino on each of so many days from 4 May.
func visits(days, perDay int) []event.Event {
	var events []event.Event
	for i := range days * perDay {
		events = append(events, event.Event{
			ID: "e" + strconv.Itoa(i), Time: at(may4+event.Day(i/perDay), 3600+i%perDay), UserID: "lkoski", ClientHetu: aino,
		})
	}
	return events
}

// ids lists the ids of the imported events, and leaves out the product's own entries.
func ids(events []event.Event) []string {
	var list []string
	for _, e := range events {
		if e.Source != event.OwnSource {
			list = append(list, e.ID)
		}
	}
	return list
}

func expectIDs(t *testing.T, site *testsite.Site, c store.Criteria, want ...string) {
	t.Helper()
	if got := ids(site.All(c)); !slices.Equal(got, want) {
		t.Errorf("%s found %v, want %v", c.Facts(), got, want)
	}
}

func expectFault(t *testing.T, err error, key string) {
	t.Helper()
	if found := fault.As(err); found == nil || found.Message.Key != key {
		t.Errorf("got %v, want the fault %s", err, key)
	}
}

func expectIntact(t *testing.T, site *testsite.Site) {
	t.Helper()
	if v := site.Verify(); !v.Intact() || !v.Witnessed {
		t.Errorf("untouched data gave %+v", v)
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
