package retention_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"omavalvonta/internal/event"
	"omavalvonta/internal/fault"
	"omavalvonta/internal/hold"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/lists"
	"omavalvonta/internal/retention"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func viewing(id, user string, daysFromLimit int) event.Event {
	return event.Event{ID: id, UserID: user, ClientID: "c-" + user, Time: testsite.Start.AddDate(-12, 0, daysFromLimit)}
}

func assertKept(t *testing.T, site *testsite.Site, wanted ...string) {
	t.Helper()
	var kept []string
	for _, e := range site.All(store.Criteria{Source: "clinic"}) {
		kept = append(kept, e.ID)
	}
	if slices.Sort(kept); !slices.Equal(kept, wanted) {
		t.Errorf("kept %v, wanted %v", kept, wanted)
	}
	if found := site.Verify(); !found.Intact() {
		t.Errorf("the log does not verify: %+v", found)
	}
}

func TestEventsGoAfterTwelveYearsAndNeverSooner(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", viewing("due", "anna", -1), viewing("today", "anna", 0), viewing("young", "anna", 5))
	var sealed []byte
	db := site.Database()
	must(t, db.QueryRow(`SELECT sealed FROM batch JOIN batch_content USING (position) ORDER BY day LIMIT 1`).Scan(&sealed))
	must(t, db.Close())
	folder := t.TempDir()
	_, err := integrity.Archive(t.Context(), site.Store, site.Actor, folder, nil)
	must(t, err)
	holding := func() (files []string) {
		archived, _ := filepath.Glob(filepath.Join(folder, "*", "*"))
		live, _ := filepath.Glob(site.DatabaseFile() + "*")
		for _, path := range append(archived, live...) {
			if content, _ := os.ReadFile(path); bytes.Contains(content, sealed) {
				files = append(files, path)
			}
		}
		return files
	}
	if len(holding()) == 0 {
		t.Fatal("the batch is not found even before it is destroyed")
	}

	must(t, retention.RunIfDue(t.Context(), site.Store))
	assertKept(t, site, "today", "young")
	if files := holding(); len(files) > 0 {
		t.Errorf("the destroyed batch is still in %v", files)
	}
	site.Clock.Advance(24 * time.Hour)
	must(t, retention.RunIfDue(t.Context(), site.Store))
	assertKept(t, site, "young")

	comparison, err := site.Store.CompareArchive(t.Context(), folder, nil)
	if must(t, err); !comparison.Differences.Intact() {
		t.Errorf("the archive differs: %+v", comparison)
	}
}

func TestAHoldKeepsItsEventsUntilItIsLifted(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", viewing("free", "anna", -2), viewing("held", "bertta", -2))
	if _, err := hold.Place(t.Context(), site.Store, site.Actor, store.Hold{User: "berta", Period: event.AllTime, Reason: "typo"}); err == nil {
		t.Error("a hold on no one was accepted")
	}
	placed, err := hold.Place(t.Context(), site.Store, site.Actor, store.Hold{Client: "c-bertta", Period: event.AllTime, Reason: "case"})
	must(t, err)
	_, err = retention.Purge(t.Context(), site.Store, site.Actor, false)
	must(t, err)
	assertKept(t, site, "held")
	if found := site.All(store.Criteria{Client: "c-bertta", Source: "clinic"}); len(found) != 1 {
		t.Errorf("the held event is found %d times by its client", len(found))
	}

	must(t, hold.Lift(t.Context(), site.Store, site.Actor, placed.ID, "closed"))
	_, err = retention.Purge(t.Context(), site.Store, site.Actor, false)
	must(t, err)
	assertKept(t, site)
	if len(site.Own("hold_placed")) != 1 || len(site.Own("hold_lifted")) != 1 {
		t.Error("the hold was not logged")
	}
}

func TestAWrongClockWaitsForConfirmation(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", viewing("a", "anna", 10))
	site.Clock.Set(testsite.Start.AddDate(1, 0, 0))
	must(t, retention.RunIfDue(t.Context(), site.Store))
	if waiting, _ := retention.IsWaiting(t.Context(), site.Store); !waiting {
		t.Error("the daily job does not wait")
	}
	if _, err := retention.Purge(t.Context(), site.Store, site.Actor, false); fault.CodeOf(err) != fault.Conflict {
		t.Errorf("unconfirmed: %v", err)
	}
	assertKept(t, site, "a")
	_, err := retention.Purge(t.Context(), site.Store, site.Actor, true)
	must(t, err)
	assertKept(t, site)
}

func TestAForgedDestructionIsFound(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", viewing("due", "anna", -1), viewing("young", "anna", 5))
	must(t, retention.RunIfDue(t.Context(), site.Store))
	site.SQL(`INSERT INTO emptied SELECT position FROM batch WHERE day = ?;
		DELETE FROM batch_content WHERE position IN (SELECT position FROM emptied)`, event.DayOf(viewing("", "", 5).Time))
	if site.Verify().Intact() {
		t.Error("an emptied batch passed as destroyed")
	}
}

func TestTheClientListForgetsOnlyWhomTheLogForgets(t *testing.T) {
	site := testsite.New(t)
	site.Import("clinic", viewing("due", "anna", -1), viewing("young", "bertta", 5))
	site.ImportList(lists.New("clients"), "clinic", "client_id,name\nc-anna,Anna Esimerkki\nc-bertta,Bertta Esimerkki\n")
	must(t, retention.RunIfDue(t.Context(), site.Store))
	left, err := store.ClientList.All(t.Context(), site.Store)
	if must(t, err); len(left) != 1 || left[0].ID != "c-bertta" {
		t.Errorf("left %+v", left)
	}
}
