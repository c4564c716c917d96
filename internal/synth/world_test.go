package synth

import (
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"omavalvonta/internal/event"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/slicing"
)

var noon = time.Date(2026, time.December, 17, 12, 0, 0, 0, event.Helsinki)

var natural = sync.OnceValue(func() *World { return New(Options{Seed: 1, Until: noon}) })

const rounds = 4

// alone is a year of each organisation by itself.
var alone = map[string]func() *World{
	ClinicSource:   sync.OnceValue(func() *World { return New(Options{Seed: 1, Until: noon, Only: ClinicSource, Rounds: rounds}) }),
	PharmacySource: sync.OnceValue(func() *World { return New(Options{Seed: 1, Until: noon, Only: PharmacySource, Rounds: rounds}) }),
}

func collect(w *World) []event.Event {
	var events []event.Event
	for e := range w.Events() {
		events = append(events, *e)
	}
	return events
}

func TestAnyOptionsGiveAnExactOrderedLog(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		options := Options{
			Seed:   rapid.Uint64().Draw(t, "seed"),
			Until:  noon.Add(time.Duration(rapid.IntRange(-400*24*60, 0).Draw(t, "minutes")) * time.Minute).UTC(),
			Days:   rapid.IntRange(1, 500).Draw(t, "days"),
			Events: rapid.IntRange(1, 3000).Draw(t, "events"),
			Only:   rapid.SampledFrom([]string{"", ClinicSource, PharmacySource}).Draw(t, "only"),
			Rounds: rapid.IntRange(0, 3).Draw(t, "rounds"),
		}
		w := New(options)
		ids, previous := map[string]bool{}, (event.DayOf(options.Until) - event.Day(options.Days-1)).Start()
		for e := range w.Events() {
			if ids[e.ID] || e.Time.Before(previous) || e.Time.After(options.Until) || e.UserKey() == "" || options.Only != "" && e.Source != options.Only {
				t.Fatalf("event %s at %s, after %s", e.ID, e.Time, previous)
			}
			ids[e.ID], previous = true, e.Time
		}
		if len(ids) != options.Events || w.Total != options.Events {
			t.Fatalf("%d events, Total %d", len(ids), w.Total)
		}
		for _, episode := range w.Planted {
			if len(episode.EventIDs) == 0 || slices.ContainsFunc(episode.EventIDs, func(id string) bool { return !ids[id] }) {
				t.Fatalf("%s has events that are not in the log", episode.Kind)
			}
		}
	})
}

func TestTheSeedDecidesTheWorld(t *testing.T) {
	options := Options{Seed: 7, Until: noon, Days: 20}
	w := New(options)
	first := collect(w)
	if !slices.Equal(first, collect(w)) || !slices.Equal(first, collect(New(options))) {
		t.Error("the same options gave another log")
	}
	if options.Seed++; New(options).Staff[0].Hetu == w.Staff[0].Hetu {
		t.Error("another seed gave the same people")
	}
}

func TestNaturalVolume(t *testing.T) {
	for only, w := range map[string]*World{"": natural(), ClinicSource: alone[ClinicSource](), PharmacySource: alone[PharmacySource]()} {
		if share := float64(w.Total) / w.naturalYear; share < 0.95 || share > 1.05 {
			t.Errorf("%q: %d events", only, w.Total)
		}
	}
}

func TestOnlyGivesOneOrganisation(t *testing.T) {
	for only, world := range alone {
		w := world()
		employed := slicing.Where(w.Staff, func(e *Employee) bool { return e.EndedOn == 0 })
		if len(employed) != 25 || slices.ContainsFunc(w.Staff, func(e *Employee) bool { return e.Source != only }) {
			t.Errorf("%s: %d employed", only, len(employed))
		}
	}
}

func TestBareLeavesOutTwoFieldsAndNothingElse(t *testing.T) {
	options := Options{Seed: 4, Until: noon, Days: 20}
	want := collect(New(options))
	if !slices.ContainsFunc(want, func(e event.Event) bool { return e.RelationshipVerified == event.True && e.Encounter != "" }) {
		t.Fatal("nothing to leave out")
	}
	for i := range want {
		want[i].RelationshipVerified, want[i].Encounter = event.Unknown, ""
	}
	if options.Bare = true; !slices.Equal(collect(New(options)), want) {
		t.Error("the bare log differs in more")
	}
}

func TestAFewSurnamesAreCommonAndManyRare(t *testing.T) {
	clients, bearers := alone[ClinicSource]().Clients, map[string]int{}
	for _, c := range clients {
		bearers[c.FamilyName]++
	}
	commonest, rare := 0, 0
	for _, count := range bearers {
		if commonest = max(commonest, count); count <= 5 {
			rare += count
		}
	}
	t.Logf("%d clients, %d surnames, the commonest has %d; %d have one of at most 5", len(clients), len(bearers), commonest, rare)
	if commonest < len(clients)/250 || commonest > len(clients)/60 || rare < len(clients)/4 {
		t.Error("not a Finnish distribution")
	}
}

func TestPeopleAreSyntheticAndTurnOver(t *testing.T) {
	w := New(Options{Seed: 2, Until: noon, Days: 12 * 365, Events: 100_000})
	clients := map[string]*Client{}
	for _, c := range w.Clients {
		born, _ := hetu.BirthDate(c.Hetu)
		if !hetu.Valid(c.Hetu) || c.Hetu[7] != '9' || clients[c.Hetu] != nil || event.Date(born.Date()) != c.Born {
			t.Fatalf("client %+v", c)
		}
		clients[c.Hetu] = c
	}
	for _, c := range w.Clients {
		if c.GuardianHetu != "" && clients[c.GuardianHetu].Address != c.Address && !slices.ContainsFunc(w.Staff, func(e *Employee) bool { return e.ward == c }) {
			t.Errorf("%s lives apart from the guardian", c.ID)
		}
	}
	if len(w.Staff) < 3*len(w.posts)/2 {
		t.Errorf("%d employees in %d posts", len(w.Staff), len(w.posts))
	}
	minorsInLastYear := 0
	for e := range w.Events() {
		if c := clients[e.ClientHetu]; c != nil && (e.Day() < c.Born || c.DiedOn != 0 && e.Encounter != "" && e.Day() > c.DiedOn+7) {
			t.Fatalf("%s is outside the client's life", e.ID)
		}
		if e.HiddenFromGuardian != event.Unknown && e.Day() > w.Period.To-365 {
			minorsInLastYear++
		}
	}
	if minorsInLastYear == 0 {
		t.Error("every child has grown up")
	}
}

func TestHolidays(t *testing.T) {
	var got []string
	for day := event.Date(2026, 1, 1); day < event.Date(2027, 1, 1); day++ {
		if isHoliday(day) {
			got = append(got, day.String()[5:])
			if len(natural().Shifts(day)) > 0 {
				t.Errorf("work on %s", day)
			}
		}
	}
	want := []string{"01-01", "01-06", "04-03", "04-05", "04-06", "05-01", "05-14", "06-19", "06-20", "10-31", "12-06", "12-24", "12-25", "12-26"}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

// BenchmarkEvents times the building of a world together with one pass over its log.
func BenchmarkEvents(b *testing.B) {
	for name, options := range map[string]Options{
		"natural": {}, "1M": {Events: 1_000_000}, "10M in 12 years": {Events: 10_000_000, Days: 12 * 365},
	} {
		b.Run(name, func(b *testing.B) {
			var memory runtime.MemStats
			count := 0
			for b.Loop() {
				w, end := New(options), count
				end += w.Total
				for range w.Events() {
					if count++; count == end {
						runtime.ReadMemStats(&memory)
					}
				}
			}
			b.ReportMetric(float64(count)/b.Elapsed().Seconds(), "events/s")
			b.ReportMetric(float64(memory.HeapInuse)/1e6, "heap-MB")
		})
	}
}
