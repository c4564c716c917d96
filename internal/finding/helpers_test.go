package finding_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/finding"
	"omavalvonta/internal/hetu"
	"omavalvonta/internal/testsite"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func hetuOf(client int) string {
	return hetu.Synthetic(time.Date(1960, time.January, 1+client, 0, 0, 0, 0, time.UTC), client)
}

// look is anna's read of a client's chart with no relationship.
func look(daysAgo, minute, client int) event.Event {
	return event.Event{
		Time: testsite.Start.AddDate(0, 0, -daysAgo).Add(time.Duration(minute) * time.Minute), Action: event.ActionAccess,
		UserID: "anna", UserName: "Anna Kuusiluoma", RelationshipVerified: event.False,
		ClientHetu: hetuOf(client), ClientFamilyName: fmt.Sprintf("Asiakas%d", client), ClientGivenNames: "Aino",
	}
}

func analysed(t *testing.T, site *testsite.Site) finding.Desk {
	t.Helper()
	must(t, finding.CatchUp(t.Context(), site.Store, nil))
	return finding.Desk{Store: site.Store, Actor: site.Actor}
}

// wantStates analyses, and compares each finding's "id:state:events".
func wantStates(t *testing.T, site *testsite.Site, want string) {
	t.Helper()
	all, err := analysed(t, site).List(t.Context(), event.AllTime)
	must(t, err)
	var states []string
	for _, f := range all {
		states = append(states, fmt.Sprintf("%d:%s:%d", f.ID, f.State, f.Events))
	}
	if slices.Sort(states); strings.Join(states, " ") != want {
		t.Fatalf("got %v, want %s", states, want)
	}
}

func open(t *testing.T, site *testsite.Site, id int64) finding.Case {
	t.Helper()
	c, err := finding.Desk{Store: site.Store, Actor: site.Actor}.Get(t.Context(), id)
	must(t, err)
	return c
}

func decide(t *testing.T, site *testsite.Site, id int64, state finding.State) {
	t.Helper()
	must(t, analysed(t, site).Decide(t.Context(), id, finding.Verdict{State: state, Reason: "Selvitetty", Revision: open(t, site, id).Revision}))
}
