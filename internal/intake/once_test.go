package intake_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

const source = "klinikka"

var may4 = event.Date(2026, time.May, 4)

// numbered gives events in time order, told apart by their stamps. Every other one has no id.
func numbered(days, perDay int) []event.Event {
	events := make([]event.Event, days*perDay)
	for i := range events {
		day := may4 - event.Day(days-1-i/perDay)
		events[i] = event.Event{Time: day.Start().Add(time.Duration(i%perDay) * time.Second), UserID: "u", Stamp: strconv.Itoa(i)}
		if i%2 == 0 {
			events[i].ID = "e" + events[i].Stamp
		}
	}
	return events
}

func expectLog(t *testing.T, site *testsite.Site, want []event.Event) {
	t.Helper()
	got := site.All(store.Criteria{Source: source})
	if !slices.EqualFunc(got, want, func(a, b event.Event) bool { return a.Stamp == b.Stamp && a.Details == b.Details }) {
		t.Errorf("the log's %d events are not the %d imported", len(got), len(want))
	}
	if v := site.Verify(); !v.Intact() {
		t.Errorf("%+v", v.Problems)
	}
}

func expectCounts(t *testing.T, result intake.Result, stored, duplicate, rejected int) {
	t.Helper()
	if result.Counts != (intake.Counts{Read: stored + duplicate + rejected, Stored: stored, Duplicate: duplicate, Rejected: rejected}) {
		t.Errorf("got %+v, want %d stored, %d duplicate and %d rejected", result.Counts, stored, duplicate, rejected)
	}
}

func TestAgainAndOverlapping(t *testing.T) {
	site, events := testsite.New(t), numbered(3, 300)
	expectCounts(t, site.Import(source, events[:500]...), 500, 0, 0)
	expectCounts(t, site.Import(" KLINIKKA ", events[:500]...), 0, 500, 0)
	expectCounts(t, site.Import(source, events[400:]...), 400, 100, 0)
	expectCounts(t, site.Import("apteekki", events[:10]...), 10, 0, 0)
	expectCounts(t, site.Import(source), 0, 0, 0)
	expectLog(t, site, events)
}

func TestIdenticalRows(t *testing.T) {
	site, events := testsite.New(t), numbered(1, 2)
	withID, without := events[0], events[1]
	expectCounts(t, site.Import(source, without, without, withID, withID), 3, 1, 0)
	expectCounts(t, site.Import(source, without, without, withID), 0, 3, 0)
	without.Remarks = event.RemarkRepeatedHour
	expectCounts(t, site.Import(source, without), 0, 1, 0)
	expectCounts(t, site.Import(source, without, without, without), 1, 2, 0)
	expectLog(t, site, []event.Event{withID, without, without, without})
}

func TestAnInterruptedImportIsRecordedAndCompleted(t *testing.T) {
	site, events := testsite.New(t), numbered(200, 3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cut, err := intake.ImportEvents(ctx, site.Store, site.Actor, "cut", intake.Options{Source: source, Progress: func(float64) { cancel() }},
		testsite.Events(events...))
	if !errors.Is(err, context.Canceled) || cut.Stored == 0 || cut.Stored == len(events) {
		t.Fatalf("stored %d, %v", cut.Stored, err)
	}
	expectLog(t, site, events[:cut.Stored])
	receipt, err := intake.ReceiptByID(t.Context(), site.Store, cut.ID)
	if err != nil || !receipt.Finished.IsZero() || receipt.Stored != cut.Stored || site.Own("import")[0].Outcome != event.OutcomeFailure {
		t.Errorf("%+v, %v", receipt, err)
	}
	expectCounts(t, site.Import(source, events...), len(events)-cut.Stored, cut.Stored, 0)
	expectLog(t, site, events)
}

func TestImportersInSeparateProcesses(t *testing.T) {
	site, events := testsite.New(t), numbered(300, 4)
	var (
		importing sync.WaitGroup
		results   [3]intake.Result
	)
	for i, s := range []*store.Store{site.Open(), site.Open(), site.Store} {
		importing.Go(func() {
			var err error
			results[i], err = intake.ImportEvents(t.Context(), s, site.Actor, "same", intake.Options{Source: source}, testsite.Events(events...))
			if err != nil {
				t.Error(err)
			}
		})
	}
	importing.Wait()
	if stored := results[0].Stored + results[1].Stored + results[2].Stored; stored != len(events) {
		t.Errorf("the receipts count %d of %d", stored, len(events))
	}
	expectLog(t, site, events)
}

func TestMoreThanFitsInMemory(t *testing.T) {
	for name, events := range map[string][]event.Event{"one day of several sorts": numbered(1, 2500), "many days that spill together": numbered(50, 50)} {
		t.Run(name, func(t *testing.T) {
			for i := range events {
				events[i].Details = strings.Repeat(events[i].Stamp+" ", 2000)
			}
			site, shuffled := testsite.New(t), slices.Clone(events)
			rand.New(rand.NewPCG(1, 1)).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
			expectCounts(t, site.Import(source, shuffled[:2200]...), 2200, 0, 0)
			expectCounts(t, site.Import(source, shuffled...), 300, 2200, 0)
			expectLog(t, site, events)
		})
	}
}

func TestADayOfSeveralCommits(t *testing.T) {
	site, events := testsite.New(t), numbered(1, 26_000)
	expectCounts(t, site.Import(source, events...), len(events), 0, 0)
	expectLog(t, site, events)
}

func TestAReusedIDIsStoredWithAWarning(t *testing.T) {
	first := event.Event{ID: "1", Time: may4.Start(), UserID: "u", ClientID: "a"}
	otherClient, otherUser, otherYear := first, first, first
	otherClient.ClientID, otherUser.UserID, otherYear.Time = "b", "v", first.Time.AddDate(-1, 0, 0)
	type events = []event.Event
	for name, c := range map[string]struct {
		earlier, now events
		warns        bool
	}{
		"in the same batch":              {nil, events{first, otherUser}, true},
		"on another day":                 {nil, events{first, otherYear}, true},
		"in an earlier import":           {events{otherYear}, events{first}, true},
		"with its client changed":        {events{first}, events{otherClient}, true},
		"one event of two clients":       {nil, events{first, otherClient}, false},
		"two clients across two batches": {nil, append(numbered(1, 1000)[1:256], at(first, 500), at(otherClient, 500)), false},
	} {
		t.Run(name, func(t *testing.T) {
			site := testsite.New(t)
			site.Import("another source", otherUser)
			site.Import(source, c.earlier...)
			result := site.Import(source, c.now...)
			expectCounts(t, result, len(c.now), 0, 0)
			if warned := len(result.Warnings) > 0; warned != c.warns || warned && !slices.Equal(result.Warnings[0].Args, []string{"1", "1"}) {
				t.Errorf("warnings: %v", result.Warnings)
			}
		})
	}
}

func at(e event.Event, second int) event.Event {
	e.Time = e.Time.Add(time.Duration(second) * time.Second)
	return e
}
