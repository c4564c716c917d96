package store_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

// importInParts imports each source in shuffled parts that overlap.
func importInParts(t *testing.T, site *testsite.Site, dice *rand.Rand, model []modelEvent) {
	stored := 0
	for _, source := range modelSources {
		var events []event.Event
		for _, i := range dice.Perm(len(model)) {
			if model[i].Source == source {
				events = append(events, model[i].Event)
			}
		}
		for start := 0; start < len(events); {
			end := min(len(events), start+1+dice.IntN(len(events)))
			stored += site.Import(source, events[dice.IntN(start+1):end]...).Stored
			start = end
		}
	}
	if stored != len(model) {
		t.Fatalf("stored %d events of %d", stored, len(model))
	}
}

func TestSearchAgreesWithNaiveSearch(t *testing.T) {
	for seed, size := range []int{12, 150, 600, 3000} {
		t.Run(strconv.Itoa(size), func(t *testing.T) {
			t.Parallel()
			dice := rand.New(rand.NewPCG(uint64(seed), 1))
			site, model := testsite.New(t), newModel(dice, size)
			importInParts(t, site, dice, model)

			// The product's own entries fall after this period.
			period := event.Period{From: event.FirstDay, To: event.DayOf(testsite.Start) - 1}
			whole := site.Read(store.Criteria{Period: period})
			for _, e := range site.All(store.Criteria{Period: period}) {
				i, _ := strconv.Atoi(e.ID)
				if model[i].Ref = e.Ref; e != model[i].Event {
					t.Fatalf("stored as %+v, given as %+v", e, model[i].Event)
				}
			}
			slices.SortFunc(model, func(a, b modelEvent) int {
				return cmp.Or(a.Time.Compare(b.Time), cmp.Compare(a.Ref.Batch, b.Ref.Batch), cmp.Compare(a.Ref.Row, b.Ref.Row))
			})
			// None of these may show in a reading of the earlier size.
			later := newModel(dice, 50)
			for i := range later {
				later[i].ID = "later" + later[i].ID
			}
			importInParts(t, site, dice, later)
			expectIntact(t, site)

			hits := 0
			for range 50 {
				search := newModelSearch(dice)
				search.Period.To = min(search.Period.To, period.To)
				if dice.IntN(10) == 0 {
					refs := []event.Ref{pick(dice, model...).Ref, pick(dice, model...).Ref, pick(dice, model...).Ref, {Batch: 1e9}}
					search.Refs, search.conditions = refs, append(search.conditions, func(m modelEvent) bool { return slices.Contains(refs, m.Ref) })
				}
				var want []event.Event
				for _, m := range model {
					if search.matches(m) {
						want = append(want, m.Event)
					}
				}
				reading, err := site.Store.Read(t.Context(), site.Actor,
					store.ReadRequest{Purpose: store.ToSearch, Criteria: search.Criteria, LogSize: whole.LogSize})
				check(t, err)
				if compareReading(t, dice, reading, want); t.Failed() {
					t.Fatalf("with the criteria %s", search.Facts())
				}
				hits += len(want)
			}
			if hits < size {
				t.Errorf("the searches found only %d events, and prove little", hits)
			}
		})
	}
}

func compareReading(t *testing.T, dice *rand.Rand, reading *store.Reading, want []event.Event) {
	tally, err := reading.Tally(t.Context())
	check(t, err)
	var days []store.DayCount
	for _, e := range want {
		if len(days) == 0 || days[len(days)-1].Day != e.Day() {
			days = append(days, store.DayCount{Day: e.Day()})
		}
		days[len(days)-1].Events++
	}
	if tally.Total != len(want) || !slices.Equal(tally.Days, days) {
		t.Errorf("tally is %v, want %v", tally, days)
	}

	order := pick(dice, store.OldestFirst, store.NewestFirst)
	if order == store.NewestFirst {
		slices.Reverse(want)
	}
	var all []event.Event
	for e, err := range reading.Events(t.Context(), order) {
		check(t, err)
		all = append(all, *e)
	}
	if !slices.Equal(all, want) {
		t.Errorf("order %d gave %v, want %v", order, ids(all), ids(want))
	}
	for _, backwards := range []bool{false, true} {
		size := max(1, len(want)/10, pick(dice, 1, len(want)-1, len(want), len(want)/2, dice.IntN(len(want)+2)))
		if got := readByPages(t, reading, store.PageRequest{Order: order, Backwards: backwards, Size: size}); !slices.Equal(got, want) {
			t.Errorf("pages of %d, order %d, backwards %v gave %v, want %v", size, order, backwards, ids(got), ids(want))
		}
	}
}

func readByPages(t *testing.T, reading *store.Reading, request store.PageRequest) (all []event.Event) {
	for {
		page, err := reading.Page(t.Context(), request)
		check(t, err)
		ahead, behind, edge := page.HasNext, page.HasPrevious, len(page.Events)-1
		if request.Backwards {
			ahead, behind, edge = behind, ahead, 0
		}
		if behind != (len(all) > 0) || ahead && len(page.Events) != request.Size || behind && len(page.Events) == 0 {
			t.Fatalf("after %d events, a page of %d has more ahead %v and behind %v", len(all), len(page.Events), ahead, behind)
		}
		if request.Backwards {
			all = append(page.Events, all...)
		} else {
			all = append(all, page.Events...)
		}
		if !ahead {
			return all
		}
		request.Cursor = store.ParseCursor(store.CursorAt(&page.Events[edge]).String())
	}
}

func TestADayIsAHelsinkiDay(t *testing.T) {
	site := testsite.New(t)
	var events []event.Event
	for id, utc := range map[string]string{
		"before": "2026-05-03T20:59:59Z", "0.30": "2026-05-03T21:30:00Z", "23.30": "2026-05-04T20:30:00Z", "after": "2026-05-04T21:00:00Z",
		"first": "1969-12-31T22:00:00.5Z", "last": "2199-12-31T21:59:59Z",
	} {
		instant, err := time.Parse(time.RFC3339, utc)
		check(t, err)
		events = append(events, event.Event{ID: id, Time: instant, UserID: "u"})
	}
	site.Import("a", events...)
	expectIDs(t, site, store.Criteria{Period: event.Period{From: may4, To: may4}}, "0.30", "23.30")
	expectIDs(t, site, store.Criteria{User: "u"}, "first", "before", "0.30", "23.30", "after", "last")
	expectIntact(t, site)
}

func TestUserSearch(t *testing.T) {
	site := testsite.New(t)
	site.Import("a",
		event.Event{ID: "with id", Time: at(may4, 1), UserID: "aaho", UserName: "Aho Anna Maria", UserRegisterNumber: "10012345"},
		event.Event{ID: "name only", Time: at(may4, 2), UserName: "Anna Aho"},
		event.Event{ID: "colleague", Time: at(may4, 3), UserID: "aahonen", UserName: "Anna Ahonen"},
		event.Event{ID: "program", Time: at(may4, 4), Software: "Yöajo 1.0"},
		event.Event{ID: "renamed", Time: at(may4, 5), UserID: "aaho", UserName: "Anna Salmi"})
	expectIDs(t, site, store.Criteria{User: "AAHO"}, "with id", "renamed")
	expectIDs(t, site, store.Criteria{User: "10012345"}, "with id", "renamed")
	expectIDs(t, site, store.Criteria{User: "Anna Aho"}, "with id", "name only", "renamed")
	expectIDs(t, site, store.Criteria{User: "aho"}, "with id", "name only", "colleague", "renamed")
	expectIDs(t, site, store.Criteria{User: "yöajo"}, "program")

	vocabulary, err := site.Store.Vocabulary(t.Context(), site.Actor)
	check(t, err)
	if !slices.Contains(vocabulary.Users, store.User{Source: "a", ID: "aahonen", Name: "Anna Ahonen"}) ||
		!slices.Equal(vocabulary.Sources, []string{"a", event.OwnSource}) {
		t.Errorf("vocabulary is %+v", vocabulary)
	}
}

func TestTextIsOnlyText(t *testing.T) {
	site := testsite.New(t)
	texts := []string{"100%", "a_b", "' OR 1=1 --", "<script>", "Ma\u0308kela\u0308", "x*y", "\xff\xfe"}
	var events []event.Event
	for i, text := range texts {
		events = append(events, event.Event{ID: "#" + strconv.Itoa(i+7000), Time: at(may4, i), UserID: "u", Description: "(" + text + ")", Delayed: event.True})
	}
	site.Import("a", events...)
	for i, text := range texts {
		expectIDs(t, site, store.Criteria{Text: text}, events[i].ID)
	}
	expectIDs(t, site, store.Criteria{Text: "MÄKELÄ"}, events[4].ID)
	expectIDs(t, site, store.Criteria{Text: "<SCRIPT"}, events[3].ID)
	expectIDs(t, site, store.Criteria{Text: "true"})
}
