package store_test

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func TestLiveEventsAreStoredOnceWhoeverRepeatsThem(t *testing.T) {
	site := testsite.New(t)
	const count = 300
	numbered := func(i int) event.Event {
		return event.Event{ID: fmt.Sprint(i), Time: testsite.Start.Add(-time.Duration(i) * 20 * time.Minute), UserID: "u"}
	}
	site.Import("live", numbered(0), numbered(1))

	// Every sender sends every event, through two processes' worth of stores.
	stores := []*store.Store{site.Store, site.Open()}
	var (
		senders sync.WaitGroup
		stored  atomic.Int64
		refs    sync.Map
	)
	for sender := range 8 {
		senders.Go(func() {
			for i := range count {
				e := numbered((i + sender*37) % count)
				results, err := stores[sender%2].Append(t.Context(), "live", []event.Event{e})
				if err != nil {
					t.Error(err)
					return
				}
				if !results[0].Duplicate {
					stored.Add(1)
				}
				if first, _ := refs.LoadOrStore(e.ID, results[0].Ref); first != results[0].Ref {
					t.Errorf("%s is at both %v and %v", e.ID, first, results[0].Ref)
				}
			}
		})
	}
	senders.Wait()
	all := site.All(store.Criteria{Source: "live"})
	if len(all) != count || stored.Load() != count-2 || !site.Verify().Intact() {
		t.Fatalf("%d in the log, %d acknowledged as new", len(all), stored.Load())
	}
	for _, e := range all {
		if told, _ := refs.Load(e.ID); told != e.Ref {
			t.Errorf("%s is at %v, not %v", e.ID, e.Ref, told)
		}
	}
}

func TestALiveCallCountsEqualRowsAsAFileDoes(t *testing.T) {
	site := testsite.New(t)
	e := event.Event{Time: testsite.Start, UserID: "u"}
	for _, step := range []struct{ copies, total int }{{2, 2}, {2, 2}, {1, 2}, {3, 3}} {
		if _, err := site.Store.Append(t.Context(), "live", slices.Repeat([]event.Event{e}, step.copies)); err != nil {
			t.Fatal(err)
		}
		if got := len(site.All(store.Criteria{Source: "live"})); got != step.total {
			t.Errorf("after %d copies the log has %d, want %d", step.copies, got, step.total)
		}
	}
}

func TestAVoidedImportStaysButCountsForNothing(t *testing.T) {
	site := testsite.New(t)
	const aino = "120375X912X"
	wrongLink := event.Event{ID: "wrong", Time: testsite.Start, UserID: "only-in-error", ClientHetu: aino, ClientID: "7"}
	again := event.Event{ID: "again", Time: testsite.Start, UserID: "u", ClientID: "8"}
	mistake := site.Import("s", wrongLink, again)
	site.Import("s", event.Event{ID: "other", Time: testsite.Start, UserID: "u", ClientID: "7"})
	found := func(c store.Criteria) (ids []string) {
		c.Source = "s"
		for _, e := range site.All(c) {
			ids = append(ids, fmt.Sprint(e.ID, e.Voided))
		}
		if tally, err := site.Read(c).Tally(t.Context()); err != nil || tally.Total != len(ids) {
			t.Errorf("%+v counts %d of %v: %v", c, tally.Total, ids, err)
		}
		return ids
	}
	expect := func(c store.Criteria, want ...string) {
		t.Helper()
		if got := found(c); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
		if v := site.Verify(); !v.Intact() {
			t.Fatal(v.Problems)
		}
	}
	expect(store.Criteria{Client: aino}, "wrongfalse", "otherfalse")

	if err := intake.Void(t.Context(), site.Store, site.Actor, mistake.ID, "väärä tiedosto"); err != nil {
		t.Fatal(err)
	}
	expect(store.Criteria{}, "otherfalse")
	expect(store.Criteria{User: "u"}, "otherfalse")
	expect(store.Criteria{Client: aino})
	expect(store.Criteria{User: "only-in-error", IncludeVoided: true}, "wrongtrue")

	if result := site.Import("s", again); result.Stored != 1 || len(result.Warnings) != 0 {
		t.Errorf("importing a voided event again: %+v", result)
	}
	expect(store.Criteria{Client: "8"}, "againfalse")
	if len(site.Own("import_voided")) != 1 {
		t.Error("voiding was not logged")
	}
}

func TestDefaultsFillWhatARowLacksAndSaySo(t *testing.T) {
	site := testsite.New(t)
	site.Import("s", event.Event{Time: testsite.Start, UserID: "bare"}, event.Event{Time: testsite.Start, UserID: "own", UnitName: "Sivupiste", Register: "4"})
	site.Import("other", event.Event{Time: testsite.Start, UserID: "elsewhere"})
	err := site.Store.Write(t.Context(), func(tx *store.Tx) error {
		return tx.SetDefaults("s", store.Defaults{UnitID: "2.999.1", UnitName: "Keskusta", Register: "3"})
	})
	if err != nil {
		t.Fatal(err)
	}
	if got := site.All(store.Criteria{Unit: "Keskusta"}); len(got) != 1 || got[0].Register != "3" || got[0].Defaulted != event.ListOf("unit_id", "unit_name", "register") {
		t.Errorf("by the default unit: %+v", got)
	}
	if got := site.All(store.Criteria{User: "own"})[0]; got.UnitID != "" || got.Register != "4" || got.Defaulted != "" {
		t.Errorf("a row's own values were changed: %+v", got)
	}
	census, err := site.Read(store.Criteria{Source: "s"}).Census(t.Context())
	if err != nil || census.Events != 2 || census.Filled[event.FieldUnitName] != 1 || census.Codes[event.FieldRegister]["4"] != 1 {
		t.Errorf("the census must count what the source gave: %+v, %v", census, err)
	}
}
