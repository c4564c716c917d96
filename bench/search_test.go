package bench

import (
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/synth"
	"omavalvonta/store"
)

const pageSize = 100

// measure runs what the screen does for a search of the whole log: the L4 entry, a page and the count.
func measure(b *testing.B, cursor *store.Cursor, criteria func(turn int) store.Criteria) {
	s := filledStore(b)
	var (
		milliseconds []float64
		found        int
	)
	for turn := 0; b.Loop(); turn++ {
		c := criteria(turn)
		c.Period = event.AllTime
		start := time.Now()
		reading, err := s.Read(b.Context(), actor, store.ReadRequest{Purpose: store.ToSearch, Criteria: c})
		check(b, err)
		page, err := reading.Page(b.Context(), store.PageRequest{Size: pageSize, Cursor: cursor})
		check(b, err)
		tally := page.Tally()
		if page.HasNext || page.HasPrevious {
			tally, err = reading.Tally(b.Context())
			check(b, err)
		}
		milliseconds, found = append(milliseconds, time.Since(start).Seconds()*1000), found+tally.Total
	}
	if found == 0 {
		b.Fatal("no search found anything")
	}
	b.ReportMetric(percentile(milliseconds, 0.5), "p50-ms")
	b.ReportMetric(percentile(milliseconds, 0.95), "p95-ms")
	b.ReportMetric(float64(found)/float64(b.N), "hits/op")
}

// client steps by a prime, so that the turns spread over the whole list.
func client(turn int) *synth.Client { return world().Clients[turn*7919%len(world().Clients)] }

func user(turn int) string { return world().Staff[turn%len(world().Staff)].UserID }

func BenchmarkSearch(b *testing.B) {
	for _, search := range []struct {
		name     string
		criteria func(turn int) store.Criteria
	}{
		{"client", func(turn int) store.Criteria { return store.Criteria{Client: client(turn).Hetu} }},
		{"user", func(turn int) store.Criteria { return store.Criteria{User: user(turn)} }},
		{"all", func(int) store.Criteria { return store.Criteria{} }},
		{"client_name", func(turn int) store.Criteria {
			return store.Criteria{Client: client(turn).FamilyName + " " + client(turn).GivenNames}
		}},
		{"family_name", func(turn int) store.Criteria { return store.Criteria{Client: client(turn).FamilyName} }},
		{"user_and_kind", func(turn int) store.Criteria {
			return store.Criteria{User: user(turn), Kinds: []event.Kind{event.KindData}}
		}},
		{"text", func(turn int) store.Criteria { return store.Criteria{Text: client(turn).FamilyName} }},
	} {
		b.Run(search.name, func(b *testing.B) { measure(b, nil, search.criteria) })
	}
	b.Run("deep_page", func(b *testing.B) {
		cursor := store.CursorAt(&event.Event{Time: (world().Period.From + event.Day(*days/10)).Start()})
		measure(b, &cursor, func(int) store.Criteria { return store.Criteria{} })
	})
}
