package e2e

import (
	"database/sql"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/document/doctest"

	"github.com/playwright-community/playwright-go"
	_ "modernc.org/sqlite"
)

func TestArchiveRetentionAndRepairInTheBrowser(t *testing.T) {
	in := newInstallation(t)
	in.run("import", "--source", "Hammas", logFile(t, "new", 40, time.Now().AddDate(0, 0, -2)))
	in.run("import", "--source", "Hammas", logFile(t, "old", 14, time.Now().AddDate(-13, 0, 0)))
	u := loggedIn(t, in.start("serve").url)
	u.press("Tuore varmuuskopio puuttuu")
	u.fill("Arkistokansio", t.TempDir())
	u.press("Tallenna ja arkistoi")
	u.sees("Arkistoi nyt")
	u.press("Arkistoi nyt")
	u.sees("on ajan tasalla", "Varmuuskopio on samalla levyllä")
	u.inspectInEachLanguage("archive")

	u.visit("/integrity/retention")
	u.unfold("Uusi pidennys")
	check(t, u.page.Locator("input[name=user]").Fill("u1"))
	check(t, u.page.Locator("input[name=reason]").Fill("Selvitys kesken"))
	u.press("Pidennä säilytystä")
	u.sees("Selvitys kesken")
	u.inspectInEachLanguage("retention")
	u.tick("Päivämäärä on oikea", true)
	u.press("Hävitä nyt")
	u.sees("Hävitettyjä tapahtumia: 12.")
	_, record := u.downloadBy(func() error { return u.page.Locator(`a[href^="/integrity/retention/"]`).First().Click() })
	assertHas(t, "the record of destruction", doctest.Text(t, record), "hävityspöytäkirja", "Hammas")
	u.press("Lopeta pidennys")
	u.inspectInEachLanguage("hold")

	_, err := in.openDatabase().ExecContext(t.Context(), `DELETE FROM posting`)
	check(t, err)
	u.visit("/integrity")
	u.press("Tarkista nyt")
	u.sees("Korjaa loki")
	u.inspectInEachLanguage("integrity-damaged")
	u.fill("Mitä tapahtui (kirjataan lokiin)", "Levyvika")
	u.press("Korjaa loki")
	u.sees("Loki on ehjä", "ohjelman omat merkinnät")
	u.inspectInEachLanguage("integrity")
	assertHas(t, "the certificate", u.downloadPDF("Lataa eheystodistus (PDF)"), "eheystodistus", "Loki on ehjä")
}

func TestLongWorkShowsItsProgress(t *testing.T) {
	in := newInstallation(t)
	u := loggedIn(t, in.start("serve").url)
	u.visit("/integrity")
	// A page that kept reloading could not be inspected.
	check(t, u.page.Route("**/*", func(route playwright.Route) {
		if !strings.Contains(route.Request().URL(), "/jobs/") {
			_ = route.Continue()
		} else if response, err := route.Fetch(); err == nil {
			headers := response.Headers()
			delete(headers, "refresh")
			_ = route.Fulfill(playwright.RouteFulfillOptions{Response: response, Headers: headers})
		}
	}))
	// The verification cannot record its result while the database is locked.
	lock, err := in.openDatabase().BeginTx(t.Context(), nil)
	check(t, err)
	u.press("Tarkista nyt")
	u.sees("Tarkistetaan lokia", "% valmis", "Keskeytä")
	u.inspectInEachLanguage("progress")
	check(t, lock.Rollback())
	u.soonSees("Loki on ehjä: tarkistettiin")
}

// openDatabase goes round the program. A transaction takes the write lock at once.
func (in *installation) openDatabase() *sql.DB {
	db, err := sql.Open("sqlite", filepath.Join(in.data, "omavalvonta.db")+"?_pragma=busy_timeout(10000)&_txlock=immediate")
	check(in.t, err)
	in.t.Cleanup(func() { _ = db.Close() })
	return db
}
