package e2e

import (
	"database/sql"
	"path/filepath"
	"testing"
	"time"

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

	db, err := sql.Open("sqlite", filepath.Join(in.data, "omavalvonta.db")+"?_pragma=busy_timeout(10000)")
	check(t, err)
	_, err = db.ExecContext(t.Context(), `DELETE FROM posting`)
	check(t, err)
	check(t, db.Close())
	u.visit("/integrity")
	u.press("Tarkista nyt")
	u.sees("Korjaa loki")
	u.inspectInEachLanguage("integrity-damaged")
	u.fill("Mitä tapahtui (kirjataan lokiin)", "Levyvika")
	u.press("Korjaa loki")
	u.sees("Loki on ehjä", "ohjelman omat merkinnät")
	u.inspectInEachLanguage("integrity")
	_, certificate := u.download("Lataa eheystodistus (PDF)")
	assertHas(t, "the certificate", string(certificate), "%PDF")
}
