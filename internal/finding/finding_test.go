package finding_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"omavalvonta/internal/detect"
	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/intake"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/retention"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func TestRunningAgainNeitherDoublesNorReopens(t *testing.T) {
	site := testsite.New(t)
	first := site.Import("klinikka", look(5, 0, 1), look(5, 1, 1))
	wantStates(t, site, "1:new:2")
	site.Import("klinikka", look(5, 2, 1))
	wantStates(t, site, "1:new:3")
	decide(t, site, 1, finding.Justified)

	site.Import("klinikka", look(5, -30, 1))
	site.ImportList(lists.New("clients"), "klinikka", "client_hetu,watched\n"+hetuOf(1)+",true\n")
	wantStates(t, site, "1:justified:3")
	if later := open(t, site, 1).Later; len(later) != 1 || later[0].Rule != detect.WatchedClient {
		t.Errorf("the decided finding does not tell of the client list: %v", later)
	}

	must(t, intake.Void(t.Context(), site.Store, site.Actor, first.ID, "väärä tiedosto"))
	site.Import("klinikka", look(5, 0, 1), look(5, 1, 1))
	wantStates(t, site, "1:justified:3")
	if c := open(t, site, 1); len(c.Lines) != 3 || c.Missing != 0 {
		t.Errorf("after importing anew, the case has %d events and lacks %d", len(c.Lines), c.Missing)
	}

	site.Import("klinikka", look(2, 0, 1))
	wantStates(t, site, "1:justified:3 2:new:1")
	if others := open(t, site, 2).Others; len(others) != 1 || others[0].ID != 1 {
		t.Errorf("the user's earlier findings: %v", others)
	}
}

func TestLateDataRaisesAndExplains(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(1, 0, 1), look(30, 0, 2))
	wantStates(t, site, "1:new:1 2:new:1")
	site.Import("klinikka", look(900, 0, 3))
	wantStates(t, site, "1:new:1 2:new:1 3:new:1")

	must(t, analysed(t, site).Take(t.Context(), 1))
	site.ImportList(lists.New("appointments"), "klinikka", fmt.Sprintf("client_hetu,start\n%s,%s\n%s,%s\n",
		hetuOf(1), look(1, 0, 1).Time.Format(time.RFC3339), hetuOf(2), look(30, 0, 2).Time.Format(time.RFC3339)))
	wantStates(t, site, "1:under_review:1 2:lapsed:1 3:new:1")
	if why := open(t, site, 1).Lines[0].Explanation; why != detect.Appointment {
		t.Errorf("the event is explained as %q", why)
	}
}

func TestAnEpisodeAcrossTwoRunsIsOneFinding(t *testing.T) {
	site := testsite.New(t)
	// A run takes 500 days, and the latest begins about 400 days ago. Each day has a look, so that the runs adjoin.
	var events []event.Event
	for day := 1; day < 420; day++ {
		e := look(day, 0, 100+day)
		e.RelationshipVerified = event.True
		events = append(events, e)
	}
	site.Import("klinikka", append(events, look(410, 5, 1), look(400, 5, 1), look(390, 5, 1))...)
	wantStates(t, site, "1:new:3")
	if runs := len(site.Own("analysis")); runs < 2 {
		t.Fatalf("%d runs", runs)
	}
}

func TestTwoProcessesMakeOneFinding(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(5, 0, 1), look(800, 0, 2))
	var both sync.WaitGroup
	for _, s := range []*store.Store{site.Store, site.Open(), site.Open()} {
		both.Go(func() {
			if err := finding.CatchUp(t.Context(), s, nil); err != nil {
				t.Error(err)
			}
		})
	}
	both.Wait()
	wantStates(t, site, "1:new:1 2:new:1")
}

func TestTheServerFollowsImportsButNotItself(t *testing.T) {
	site := testsite.New(t)
	var follower finding.Follower
	follow := func(wantRuns, wantNew int) {
		t.Helper()
		for range 3 {
			must(t, follower.Follow(t.Context(), site.Store))
		}
		summary, err := finding.Summarise(t.Context(), site.Store)
		if must(t, err); len(site.Own("analysis")) != wantRuns || summary.New != wantNew {
			t.Fatalf("%d runs, %d new findings", len(site.Own("analysis")), summary.New)
		}
	}
	follow(0, 0)
	site.Import("klinikka", look(5, 0, 1))
	follow(1, 1)
	_, err := site.Store.Append(t.Context(), "klinikka", []event.Event{look(0, 0, 2)})
	must(t, err)
	follow(1, 1)
	site.Clock.Advance(15 * time.Minute)
	follow(2, 2)
	site.Clock.Advance(time.Hour)
	follow(2, 2)
	site.Clock.Advance(24 * time.Hour)
	follow(3, 2)
}

func TestADamagedBatchLetsNoFindingLapse(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(5, 0, 1))
	wantStates(t, site, "1:new:1")
	site.SQL(`UPDATE batch_content SET sealed = x'00' WHERE position = ?`, open(t, site, 1).Lines[0].Ref.Batch)
	site.Import("klinikka", look(4, 0, 2))
	wantStates(t, site, "1:new:1 2:new:1")
	if missing := open(t, site, 1).Missing; missing != 1 {
		t.Errorf("%d missing", missing)
	}
}

func TestTuningIsLoggedAndAppliesAtOnce(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(5, 0, 1), look(50, 0, 2))
	desk := analysed(t, site)
	must(t, desk.Tune(t.Context(), finding.RuleSet{Tunings: detect.Settings{detect.NoRelationship: {Off: true}, detect.Burst: {Limit: 20}}}))
	wantStates(t, site, "1:lapsed:1 2:lapsed:1")
	must(t, desk.Tune(t.Context(), finding.RuleSet{Since: event.DayOf(testsite.Start) - 10}))
	wantStates(t, site, "1:lapsed:1 2:new:1")
	var logged []string
	for _, e := range site.Own("rule_changed") {
		logged = append(logged, e.Details)
	}
	for _, wanted := range []string{"rule=no_relationship; disabled=true", "rule=burst; limit_before=8; limit=20", "rule=no_relationship; enabled=true", "findings_since=2026-12-08"} {
		if !slices.Contains(logged, wanted) {
			t.Errorf("%q is not among %q", wanted, logged)
		}
	}
	err := desk.Tune(t.Context(), finding.RuleSet{Tunings: detect.Settings{detect.Burst: {Limit: 1}}})
	if found := fault.As(err); found == nil || found.Field != "limit_burst" {
		t.Errorf("a limit out of range: %v", err)
	}
}

func TestAnIdleRuleSaysWhatWouldWakeIt(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(5, 0, 1))
	status := func() string {
		analysed(t, site)
		all, err := finding.RuleStatuses(t.Context(), site.Store, event.AllTime)
		must(t, err)
		var states []string
		for _, s := range all {
			if s.Rule == detect.AfterEmployment || s.Rule == detect.OwnRecord {
				states = append(states, fmt.Sprint(s.Rule, " ", s.Idle, s.Lacking))
			}
		}
		return strings.Join(states, "; ")
	}
	if got := status(); got != "own_record false [staff_hetus]; after_employment true [end_dates]" {
		t.Error(got)
	}
	site.ImportList(lists.New("staff"), "klinikka", "user_id,hetu,ended_on\nberit,"+hetuOf(9)+",2020-01-01\n")
	if got := status(); got != "own_record false []; after_employment false []" {
		t.Error(got)
	}
}

func TestFindingsGoWithTheirEventsUnlessHeld(t *testing.T) {
	site := testsite.New(t)
	site.Import("klinikka", look(5, 0, 1), look(60, 0, 2))
	must(t, analysed(t, site).Hold(t.Context(), 1, "fi"))
	site.Clock.Set(testsite.Start.AddDate(12, 1, 0))
	_, err := retention.Purge(t.Context(), site.Store, site.Actor, true)
	must(t, err)
	wantStates(t, site, "1:under_review:1")
	days, err := finding.Figures(t.Context(), site.Store, event.AllTime)
	if must(t, err); len(days) != 1 || len(open(t, site, 1).Lines) != 1 {
		t.Errorf("figures of %d days are left, and the case has %d events", len(days), len(open(t, site, 1).Lines))
	}
}
