package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/document/doctest"
	"omavalvonta/internal/event"
)

// troubledLog keeps UTC's hours, misses three weeks, ended fifty days ago and has one broken row.
func troubledLog() string {
	log, today := "time,user_id,client_hetu,action,software\n", event.DayOf(time.Now())
	for day := today - 420; day < today-50; day++ {
		if weekday := day.Weekday(); weekday != time.Saturday && weekday != time.Sunday && (day < today-120 || day > today-100) {
			log += fmt.Sprintf("%[1]s 5.45,hlehto,%[2]s,1,Hammas 4\n%[1]s 14.10,hlehto,%[2]s,2,\n", day.Finnish(), ainoHetu)
		}
	}
	return log + "eilen,hlehto,,,\n"
}

func TestASourcesHealthInTheBrowser(t *testing.T) {
	in := newInstallation(t)
	u := loggedIn(t, in.start("serve").url)
	u.press("Lähteet")
	u.sees("Lähteitä ei vielä ole")
	u.inspect("sources-empty")

	if out, _ := in.command("import", "--source", "Hammas", "--json", writeFile(t, "loki.csv", troubledLog())).Output(); !strings.Contains(string(out), "rejected") {
		t.Fatalf("the import said %s", out)
	}
	in.run("import", "--source", "Apteekki", writeFile(t, "apteekki.csv", "time,user_id\n"+event.Moment(time.Now())+",pvuori\n"))
	u.visit("/sources")
	u.sees("Kunnossa", "Lokia ei ole saapunut", "Kello voi olla väärässä", "Hylättyjä rivejä", "Aukkoja lokissa")
	u.inspectInEachLanguage("sources")

	u.press("Hammas")
	u.sees("klo 5.45–14.10", "1 rivi ei näy", "mittaiset aukot (1)", "LKT5.1.1", "50 %")
	u.inspectInEachLanguage("source")
	u.press("Toimipaikka oli suljettu")
	u.sees("Peru merkintä")
	assertLacks(t, "the source's page", u.text("main"), "Aukkoja lokissa")
	first, _, _ := (event.DayOf(time.Now()) - 420).Date()
	u.press(fmt.Sprint(first))
	u.counts(fmt.Sprintf(`.calendar svg[aria-label$="%d"]`, first), 1)

	u.fill("Rekisterinpitäjä", "Hammasklinikka Oy")
	u.choose("Rekisteri", "Yksityinen terveydenhuolto")
	u.fill("Ohjelmisto", strings.Repeat("x", 201))
	u.press("Tallenna")
	u.seesIn("#software-error", "enintään 200")
	u.fill("Ohjelmisto", "")
	u.press("Tallenna")
	u.sees("Muutokset on tallennettu")
	u.counts(".table .badge.tone-info", 2)

	_, pdf := u.download("Lataa PDF toimittajalle")
	text := doctest.Text(t, pdf)
	assertHas(t, "the scorecard", text, "Hammas", "LKT5.5", "5.45")
	assertLacks(t, "the scorecard", text, ainoHetu, "hlehto")
	u.unfold("Tiedot, jotka ovat aina mukana")
	u.inspect("source-scorecard")
	if *gallery != "" {
		check(t, os.WriteFile(filepath.Join(*gallery, "scorecard.pdf"), pdf, 0o600))
	}
	u.press("Avaa tuonti")
	u.sees("eilen")
}

func TestExportInTheBrowser(t *testing.T) {
	in := newInstallation(t)
	in.run("import", "--source", "Hammas", writeFile(t, "loki.csv", "time,user_id,client_hetu\n2.3.2026 8.00,hlehto,"+ainoHetu+"\n"))
	u := loggedIn(t, in.start("serve").url)
	u.visit("/sources/export")
	u.sees("henkilötunnukset ja nimet salaamattomina")
	u.inspectInEachLanguage("export")
	u.fill("Alkaen", "1.1.2020")
	u.fill("Päättyen", "2.1.2020")
	u.press("Tee tiedosto")
	u.sees("Tältä ajalta ei ole tapahtumia")

	for format, start := range map[string]string{"JSON Lines": `{"time"`, "FHIR R4": `{"resourceType":"AuditEvent"`, "SQLite": "SQLite format 3"} {
		u.visit("/sources/export")
		u.fill("Alkaen", "2.3.2026")
		u.fill("Päättyen", "2.3.2026")
		u.choose("Lähde", "Hammas")
		u.tick(format, true)
		u.press("Tee tiedosto")
		u.sees("Tiedosto on valmis")
		_, content := u.download("Lataa tiedosto")
		assertHas(t, format, string(content), start, ainoHetu)
	}
	u.inspect("exported")
	in.assertNothingInClear(ainoHetu)
}
