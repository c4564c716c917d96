package e2e

import (
	"path/filepath"
	"testing"

	"github.com/playwright-community/playwright-go"
	"github.com/xuri/excelize/v2"
)

var pharmacyHeader = []string{"Hetki", "Tiski", "Näpp.", "Tap.koodi", "As.avain", "Valmiste"}

// pharmacyExport is a workbook of an invented system, with title rows and words of its own.
func pharmacyExport(t *testing.T, month string, rows ...[]string) string {
	t.Helper()
	book := excelize.NewFile()
	defer book.Close()
	for i, row := range append([][]string{{"Esimerkkiapteekin käyttöseuranta"}, {"Jakso", month}, {}}, rows...) {
		cell, err := excelize.CoordinatesToCellName(1, i+1)
		check(t, err)
		check(t, book.SetSheetRow("Sheet1", cell, &row))
	}
	path := filepath.Join(t.TempDir(), month+".xlsx")
	check(t, book.SaveAs(path))
	return path
}

func (u *user) previewFile(source, path string) {
	u.t.Helper()
	u.visit("/sources/import")
	u.fill("Lähde", source)
	u.attach("Tiedosto", path)
	u.press("Esikatsele")
	u.seesIn("h1", "Esikatselu")
}

// updatePreview waits out the page of progress that a slow machine shows.
func (u *user) updatePreview() {
	u.t.Helper()
	u.press("Päivitä esikatselu")
	u.seesIn("h1", "Esikatselu")
}

func TestAnUnknownPharmacyExportIsMappedOnce(t *testing.T) {
	in := newInstallation(t)
	server := in.start("serve")
	u := loggedIn(t, server.url)
	u.previewFile("Apteekki", pharmacyExport(t, "maaliskuu", pharmacyHeader,
		[]string{"2.3.2026 8.00.05", "T1", "mk", "SIS", "", ""},
		[]string{"2.3.2026 8.10.00", "T1", "mk", "RKAT", ainoHetu, "Burana 600 mg"},
		[]string{"2.3.2026 8.12.00", "T1", "mk", "RTOIM", ainoHetu, "Burana 600 mg"},
		[]string{"3.3.2026 9.00.00", "T2", "jl", "RKAT", ottoHetu, "<b>Panadol</b>"},
		[]string{"3.3.2026 9.05.00", "T2", "", "RKAT", ottoHetu, "Panadol; 1 g"},
	))
	u.sees("sarakkeiden merkitykset on arvattu", "<b>Panadol</b>")
	u.inspectInEachLanguage("import-guess")
	for header, target := range map[string]string{
		"Hetki": "time", "Tiski": "device", "Näpp.": "user_id", "Tap.koodi": "action", "As.avain": "client_hetu", "Valmiste": "description",
	} {
		_, err := u.field(header).SelectOption(playwright.SelectOptionValues{Values: &[]string{target}})
		check(t, err)
	}
	u.updatePreview()
	u.seesIn("#result", "Näitä toimintoja ei tunnisteta: SIS, RKAT, RTOIM")
	u.choose("RKAT: Käyttäjätoiminto", "Katselu (myös haku ja avaus)")
	u.choose("RTOIM: Käyttäjätoiminto", "Luominen (reseptin toimitus, uusimispyyntö, uusi merkintä)")
	u.choose("SIS: Lokin laji", "Kirjautuminen")
	u.inspect("import-mapping")

	// What has not been previewed is not imported.
	u.press("Tuo")
	u.seesIn("#result", "Tallennetaan 4", "Hylätty 1", "Luominen", "Kirjautuminen", "Käyttäjä puuttuu")
	u.inspectInEachLanguage("import-result")
	u.press("Tuo")
	u.seesIn(".figures", "Tallennettu 4", "Hylätty 1")

	u.press("Korjaa")
	u.sees("Hetki;Tiski;Näpp.", "Yhdestäkään rivistä ei synny")
	u.fill("Rivin sisältö", `3.3.2026 9.05.00;T2;jl;RKAT;`+ottoHetu+`;"Panadol; 1 g"`)
	u.updatePreview()
	u.seesIn("#result", "Katselu", "Panadol; 1 g")
	u.inspect("import-row")
	u.press("Tuo")
	u.press("Takaisin alkuperäiseen tuontiin")
	u.sees("Tuotu myöhemmin", "Hylätyistä tuotu myöhemmin 1")

	u.previewFile("apteekki", pharmacyExport(t, "huhtikuu", pharmacyHeader, []string{"1.4.2026 10.00.00", "T2", "jl", "RTOIM", ainoHetu, "Zyrtec"}))
	u.seesIn("#result", "tallennetuilla lukuasetuksilla", "Luominen")
	u.inspect("import-known")
	u.press("Tuo")
	u.seesIn(".figures", "Tallennettu 1")
	april := u.page.URL()
	u.visit("/search")
	u.search("1.3.2026", "30.4.2026", ainoHetu, "*")
	u.counts(gridRows, 3)
	u.seesIn(".grid", "Katselu", "Luominen", "Zyrtec")

	u.previewFile("Apteekki", pharmacyExport(t, "toukokuu", []string{"Hetki", "Tiski", "Hlö", "Tap.koodi", "As.avain", "Valmiste"},
		[]string{"4.5.2026 10.00.00", "T2", "jl", "RKAT", ainoHetu, "Zyrtec"}))
	u.sees("Tiedoston sarakkeet ovat muuttuneet", "Sarake ja esimerkkejä")
	u.inspect("import-changed")
	dropped := u.page.URL()
	u.press("Peruuta tuonti")
	u.visit(dropped[len(u.base):])
	u.sees("ei ole enää voimassa")

	u.visit(april[len(u.base):])
	u.unfold("Mitätöi tuonti")
	u.press("Mitätöi tuonti")
	u.counts("#reason-error", 1)
	u.sees("1 tapahtuma jää pois hauista")
	u.inspectInEachLanguage("import-void")
	u.unfold("Mitätöi tuonti")
	u.fill("Mitätöinnin syy", "Sivuapteekin tiedosto")
	u.press("Mitätöi tuonti")
	u.sees("Tuonti on mitätöity", "Sivuapteekin tiedosto")
	u.press("Näytä tapahtumat")
	u.counts(gridRows, 1)
	u.visit("/sources/import")
	u.counts("tbody tr", 3)
	u.seesIn("tbody tr:first-child", "huhtikuu.xlsx", "Mitätöity")
	u.inspectInEachLanguage("import-upload")
	u.visit("/search")
	u.search("1.3.2026", "31.5.2026", ainoHetu, "*")
	u.counts(gridRows, 2)

	secrets := []string{ainoHetu, ottoHetu, "Burana"}
	in.assertNothingInClear(secrets...)
	assertLacks(t, "the server's output", server.stop(), secrets...)
	in.run("verify")
}

func TestThePreviewSaysWhatAMappingCosts(t *testing.T) {
	const columns = "Reseptinkäsittelyloki\nPvm;Klo;Käsittelijä;Asiakkaan hetu;Toimenpide;Reseptinro;Työpiste\n"
	row := func(day, action string) string {
		return day + ";09:01:21;sly;" + ainoHetu + ";" + action + ";217;Resepti 2\n"
	}
	shared := row("30.11.2026", "Reseptin katselu") + row("30.11.2026", "Reseptin toimitus")
	u := loggedIn(t, newInstallation(t).start("serve").url)
	u.visit("/sources/import")
	u.unfold("WinHITistä")
	u.attach("Tiedosto", writeFile(t, "marras.csv", columns+shared))
	check(t, u.control("Esikatsele").Click())
	u.counts("#source:invalid", 1)
	u.inspect("import-source-missing")
	u.fill("Lähde", "Apteekki")
	u.press("Esikatsele")
	u.seesIn("#result", "Luominen (Reseptin toimitus)", "ei ole työntekijöiden nimiä")
	u.choose("Toimenpide", "Muu tieto (säilytetään)")
	u.updatePreview()
	u.seesIn("#result", "Mikään sarake ei kerro")
	u.press("Tuo")
	u.seesIn(".figures", "Tallennettu 2")
	u.visit("/sources/import")
	u.seesIn("tbody", "Valmis")

	u.previewFile("Apteekki", writeFile(t, "joulu.csv", columns+shared+row("1.12.2026", "Kela-suorakorvaus")))
	u.choose("Toimenpide", "Käyttäjätoiminto")
	u.updatePreview()
	u.seesIn("#values", "Luominen (tunnistettu)", "Ei tunnistettu")
	u.seesIn("#result", "voivat tallentua kahdesti", "marras.csv (30.11.2026)", "ei tunnisteta: Kela-suorakorvaus")
	u.inspectInEachLanguage("import-doubts")
}

func TestAnAmbiguousDateIsSettledWithoutJavaScriptOrAnotherUpload(t *testing.T) {
	u := openBrowser(t, newInstallation(t).start("serve").url, playwright.BrowserNewContextOptions{JavaScriptEnabled: new(false)})
	u.logIn(login, password)
	for _, file := range [][2]string{
		{"loki.csv", "time,user_id,client_id\n03/04/2026 10:00,jl,A1\n"},
		{"loki.jsonl", `{"time": "03/04/2026 10:00", "user_id": "jl", "client_id": "A1"}`},
	} {
		u.previewFile(file[0], writeFile(t, file[0], file[1]))
		u.seesIn("#result", "ei voi vielä tuoda", "03/04/2026")
		u.choose("Päivämäärän järjestys (03/04/2026)", "Kuukausi ensin (4. maaliskuuta)")
		u.updatePreview()
		u.press("Tuo")
		u.sees("Tallennettu 1", "4.3.2026")
	}
}

func TestAuditMessagesArePreviewedWithNoMapping(t *testing.T) {
	u := loggedIn(t, newInstallation(t).start("serve").url)
	u.previewFile("FHIR", writeFile(t, "audit.json", `{"resourceType": "AuditEvent", "action": "R", "recorded": "2026-03-02T08:00:00Z",
		"agent": [{"requestor": true, "who": {"identifier": {"value": "hlehto"}}}], "entity": [{"what": {"reference": "Patient/A1001"}}]}`))
	u.seesIn("#result", "Tallennetaan 1", "hlehto", "A1001", "2.3.2026 10.00.00")
	u.counts("main select", 0)
	u.press("Tuo")
	u.seesIn(".figures", "Tallennettu 1")
}
