package request_test

import (
	"os"
	"testing"

	"omavalvonta/internal/access"
	"omavalvonta/internal/integrity"
	"omavalvonta/internal/request"
	"omavalvonta/internal/retention"
	"omavalvonta/internal/seal"
	"omavalvonta/internal/testsite"
	"omavalvonta/store"
)

func TestAnIssuedReportSurvivesARestore(t *testing.T) {
	c, folder := newClinic(t, use(3, "Hoitosuunnitelma")), t.TempDir()
	id := c.record(ainosForm())
	issued := c.issue(id)
	_, err := integrity.Archive(t.Context(), c.Site.Store, c.Site.Actor, folder, nil)
	c.check(err)
	key, err := seal.LoadKey(c.Config.KeyFile)
	c.check(err)
	c.WhileClosed(func() {
		c.check(os.RemoveAll(c.Config.DataFolder))
		_, err := store.Restore(t.Context(), c.Config, key, folder, access.Place{}, nil)
		c.check(err)
	})
	c.Desk.Store = c.Site.Store
	if restored := c.text(c.newest(id, request.KindReport)); restored != issued {
		t.Errorf("the report reads %q", restored)
	}
}

func TestAnIssuedReportGoesAfterTwelveYears(t *testing.T) {
	c := newClinic(t)
	c.issue(c.record(ainosForm()))
	for _, step := range []struct{ years, files int }{{0, 2}, {11, 2}, {13, 0}} {
		c.Clock.Set(testsite.Start.AddDate(step.years, 0, 0))
		_, err := retention.Purge(t.Context(), c.Site.Store, c.Site.Actor, true)
		c.check(err)
		var kept int
		db := c.Database()
		c.check(db.QueryRowContext(t.Context(), `SELECT count(*) FROM record WHERE class = 'issued_content'`).Scan(&kept))
		if c.check(db.Close()); kept != step.files {
			t.Errorf("%d files after %d years", kept, step.years)
		}
	}
}
