package store_test

import (
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func staged(t *testing.T, s *store.Store, events []event.Event) *store.Stage {
	stage := s.NewStage("a")
	t.Cleanup(func() { check(t, stage.Close()) })
	check(t, testsite.Events(events...)(stage.Add))
	return stage
}

// The rival stores the same events after the first commit, when the rest are already prepared.
func TestARivalBetweenCommitsCausesNoDuplicate(t *testing.T) {
	site, events := testsite.New(t), visits(150, 2)
	for i := range events {
		events[i].ID = ""
	}
	rival, rivalStored := staged(t, site.Open(), events), 0
	stored, err := staged(t, site.Store, events).Commit(t.Context(), store.CommitOptions{Progress: func(int) {
		count, err := rival.Commit(t.Context(), store.CommitOptions{})
		check(t, err)
		rivalStored += count
	}})
	check(t, err)
	if all := site.All(store.Criteria{Source: "a"}); stored == 0 || rivalStored == 0 || stored+rivalStored != len(events) || len(all) != len(events) {
		t.Errorf("stored %d and %d, and the log has %d of %d", stored, rivalStored, len(all), len(events))
	}
	expectIntact(t, site)
}

func TestAStageRefusesWhatCouldNotBeReadBack(t *testing.T) {
	stage := staged(t, testsite.New(t).Store, nil)
	for _, e := range []event.Event{
		{}, {Time: event.FirstDay.Start().Add(-time.Nanosecond)}, {Time: (event.LastDay + 1).Start()},
		{Time: testsite.Start, Details: string(make([]byte, 33<<20))},
	} {
		if stage.Add(&e) == nil || stage.Len() > 0 {
			t.Errorf("an event of %v with %d bytes of details was taken", e.Time, len(e.Details))
		}
	}
}
