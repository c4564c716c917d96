package health_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/health"
	"omavalvonta/internal/i18n"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/synth"
	"omavalvonta/internal/testsite"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var today = event.DayOf(testsite.Start)

// workdays has events at 8 and 17 of each weekday.
func workdays(from, to event.Day, misread func(time.Time) time.Time) []event.Event {
	var events []event.Event
	for day := from; day <= to; day++ {
		for _, hour := range []time.Duration{8, 17} {
			if day.Weekday() != time.Saturday && day.Weekday() != time.Sunday {
				events = append(events, event.Event{Time: misread(day.Start().Add(hour * time.Hour)), UserID: "aino"})
			}
		}
	}
	return events
}

func rightly(at time.Time) time.Time { return at }

func examined(t *testing.T, site *testsite.Site) health.Source {
	t.Helper()
	source, err := health.Of(t.Context(), site.Store, 1)
	check(t, err)
	return source
}

func expectProblems(t *testing.T, site *testsite.Site, want ...health.Problem) health.Source {
	t.Helper()
	source := examined(t, site)
	if !slices.Equal(source.Problems, want) {
		t.Fatalf("on %s: problems %v, want %v; clock %v", event.Moment(site.Clock.Now()), source.Problems, want, source.Clock)
	}
	return source
}

func expectClock(t *testing.T, site *testsite.Site, words string) {
	t.Helper()
	if seen := examined(t, site).Clock; len(seen) != 1 || !strings.Contains(i18n.English.Say(seen[0]), words) {
		t.Errorf("saw %v, want %q", seen, words)
	}
}

func TestOrdinarySourcesRaiseNoAlarm(t *testing.T) {
	for seed := range uint64(4) {
		site := testsite.New(t)
		site.Clock.Advance(time.Duration(seed) * 91 * 24 * time.Hour)
		bySource := map[string][]event.Event{}
		for e := range synth.New(synth.Options{Seed: seed, Until: site.Clock.Now(), Events: 12_000}).Events() {
			bySource[e.Source] = append(bySource[e.Source], *e)
		}
		for source, events := range bySource {
			site.Import(source, events...)
		}
		summary, err := health.Summarise(t.Context(), site.Store)
		check(t, err)
		if summary.Sources != 2 || summary.Last.IsZero() {
			t.Errorf("seed %d: %d sources, last %v", seed, summary.Sources, summary.Last)
		}
		for _, source := range summary.Troubled {
			t.Errorf("seed %d: %s has %v %v %v", seed, source.Name, source.Problems, source.Clock, source.Gaps)
		}
	}
}

func TestSilenceFollowsTheRhythm(t *testing.T) {
	// The last event is on a Thursday.
	for name, c := range map[string]struct{ daysBetweenFiles, allowed int }{"daily": {1, 7}, "monthly": {30, 36}, "live": {0, 6}} {
		t.Run(name, func(t *testing.T) {
			site := testsite.New(t)
			_, err := intake.EnsureSource(t.Context(), site.Store, site.Actor, "clinic")
			check(t, err)
			expectProblems(t, site, health.Empty)
			if c.daysBetweenFiles == 0 {
				_, err = site.Store.Append(t.Context(), "clinic", workdays(today-100, today-1, rightly))
				check(t, err)
			}
			for before := 2 * c.daysBetweenFiles; c.daysBetweenFiles > 0 && before >= 0; before -= c.daysBetweenFiles {
				site.Clock.Set(testsite.Start.AddDate(0, 0, -before))
				site.Import("clinic", workdays(today-100, today-event.Day(before)-1, rightly)...)
			}
			site.Clock.Set(testsite.Start.AddDate(0, 0, c.allowed-1))
			expectProblems(t, site)
			site.Clock.Advance(24 * time.Hour)
			expectProblems(t, site, health.Silent)
		})
	}
}

func TestAGapMarkedAsAClosureIsNoProblem(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", slices.Concat(workdays(today-60, today-35, rightly), workdays(today-18, today-1, rightly))...)
	gap := expectProblems(t, site, health.Gaps).Gaps[0].Finnish()
	if health.MarkClosure(t.Context(), site.Store, site.Actor, 1, "1.1.2026–9.1.2026", true) == nil {
		t.Error("a period that is no gap was marked")
	}
	check(t, health.MarkClosure(t.Context(), site.Store, site.Actor, 1, gap, true))
	if expectProblems(t, site); len(site.Own("closure_marked")) != 1 {
		t.Error("the mark was not logged")
	}
	check(t, health.MarkClosure(t.Context(), site.Store, site.Actor, 1, gap, false))
	expectProblems(t, site, health.Gaps)
}

func TestGapsAndRejectedRowsUntilMended(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", slices.Concat(workdays(today-60, today-35, rightly), workdays(today-18, today-1, rightly))...)
	result, err := intake.ImportFile(t.Context(), site.Store, site.Actor,
		testsite.File("a.csv", "time,user_id\n17.12.2026 9.00,aino\nnever,aino\n"), intake.Options{Source: "clinic"})
	check(t, err)
	source := expectProblems(t, site, health.Rejected, health.Gaps)
	if want := []event.Period{{From: today - 34, To: today - 19}}; !reflect.DeepEqual(source.Gaps, want) || source.Unresolved != 1 {
		t.Errorf("gaps %v, %d rejected", source.Gaps, source.Unresolved)
	}
	check(t, intake.Void(t.Context(), site.Store, site.Actor, result.ID, "wrong file"))
	site.Import("clinic", workdays(today-34, today-19, rightly)...)
	expectProblems(t, site)
}

func TestAFutureEventHidesNoSilence(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", append(workdays(today-100, today-60, rightly), event.Event{Time: testsite.Start.AddDate(36, 0, 0), UserID: "aino"})...)
	expectProblems(t, site, health.Silent, health.ClockOff)
	expectClock(t, site, "18.12.2062 12.00")
}

func TestAFileAheadOfItsImportIsRemembered(t *testing.T) {
	site := testsite.New(t)
	_, err := intake.ImportFile(t.Context(), site.Store, site.Actor, testsite.File("a.csv", "time,user_id\n18.12.2026 14.00,aino\n"), intake.Options{Source: "clinic"})
	check(t, err)
	site.Clock.Advance(24 * time.Hour)
	expectClock(t, site, "imported 18.12.2026 12.00")
	site.Import("clinic", event.Event{Time: site.Clock.Now(), UserID: "aino"})
	expectProblems(t, site)
}

func TestLiveEventsThatAreEarlyOrLate(t *testing.T) {
	for offset, words := range map[time.Duration]string{20 * time.Minute: "19 minutes or more after", -2 * time.Hour: "119 minutes or more before", 0: ""} {
		site := testsite.New(t)
		_, err := intake.EnsureSource(t.Context(), site.Store, site.Actor, "clinic")
		check(t, err)
		for range 6 {
			site.Clock.Advance(time.Minute)
			_, err := site.Store.Append(t.Context(), "clinic", []event.Event{{Time: site.Clock.Now().Add(offset), UserID: "aino"}})
			check(t, err)
			site.Clock.Advance(time.Minute)
			site.Own("search")
		}
		if site.Clock.Advance(time.Hour); words == "" {
			expectProblems(t, site)
		} else {
			expectClock(t, site, words)
		}
	}
}

func TestWorkingHoursOfAClockInAnotherZone(t *testing.T) {
	readIn := func(written, read *time.Location) func(time.Time) time.Time {
		return func(at time.Time) time.Time {
			at = at.In(written)
			return time.Date(at.Year(), at.Month(), at.Day(), at.Hour(), 0, 0, 0, read)
		}
	}
	for words, misread := range map[string]func(time.Time) time.Time{
		"at 6.00–15.00": readIn(time.UTC, event.Helsinki),
		"from 26.10.2026: 11.00–20.00 before and 10.00–19.00": readIn(event.Helsinki, time.UTC),
		"from 26.10.2026: 7.00–16.00 before and 8.00–17.00":   readIn(time.FixedZone("", 2*60*60), event.Helsinki),
	} {
		site := testsite.New(t)
		site.Import("clinic", workdays(today-200, today-1, misread)...)
		expectClock(t, site, words)
	}
}
