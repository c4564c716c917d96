package e2e

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/playwright-community/playwright-go"
	"github.com/xuri/excelize/v2"

	"omavalvonta/internal/document/doctest"
)

const (
	ainoHetu = "120375X912X"
	ottoHetu = "290200A915U"
)

// clinicLog is a small export as Finnish Excel saves it. Its last row has no time.
const clinicLog = "\ufeff" + `id;time;user_id;user_name;profession;client_hetu;client_id;client_family_name;client_given_names;kind;action;description;details;device;os_user;ip;delayed
1;2.3.2026 8.00.05;hlehto;Hilkka Lehto;003;;;;;login;;;;HOITO-PC1;hilkkal;10.1.1.21;
2;2.3.2026 8.10.00;hlehto;Hilkka Lehto;003;120375X912X;A1001;Äyräpää;Aino;data;1;Hoitokertomus;Avattu 120375x912x;HOITO-PC1;hilkkal;10.1.1.21;
3;2.3.2026 9.15.00;hlehto;Hilkka Lehto;003;290200A915U;A1002;Ojakoski;Otto;data;2;Röntgenkuva;=1+1;HOITO-PC1;hilkkal;10.1.1.21;
4;3.3.2026 0.30.00;pvuori;Pekka Vuori;;120375X912X;A1001;Äyräpää;Aino;appointment;6;Ajanvaraus;<script>alert(1)</script>;AULA-PC2;pekkav;10.1.1.22;
5;3.3.2026 23.30.00;pvuori;Pekka Vuori;;;A1001;;;cancellation;11;Peruttu käynti;;AULA-PC2;pekkav;10.1.1.22;
6;4.3.2026 10.00.00;hlehto;Hilkka Lehto;003;120375X912X;A1001;Äyräpää;Aino;data;1;Viivästetty lausunto;;HOITO-PC1;hilkkal;10.1.1.21;true
7;eilen;hlehto;Hilkka Lehto;003;120375X912X;A1001;Äyräpää;Aino;data;1;;;;;;
`

const gridRows = ".grid tbody tr"

func (u *user) search(from, to, client, employee string) {
	u.t.Helper()
	u.fill("Alkaen", from)
	u.fill("Päättyen", to)
	u.fill("Henkilötunnus", client)
	u.fill("Käyttäjätunnus", employee)
	u.press("Hae")
}

func (u *user) importFile(source, path string) {
	u.t.Helper()
	u.previewFile(source, path)
	u.press("Tuo")
}

// The use cases are those of WinHIT's manual, sections 6.1 to 6.3.
func TestWinHITUseCasesOnAnImportedFile(t *testing.T) {
	in := newInstallation(t)
	server := in.start("serve")
	u := loggedIn(t, server.url)
	u.importFile("Hammasohjelma", writeFile(t, "loki.csv", clinicLog))
	u.seesIn(".figures", "Luettu 7", "Tallennettu 6", "Hylätty 1")
	u.sees("7;eilen")
	u.inspect("import-rejected")
	u.press("Lokihaku")

	// 6.1: one employee's entries, for all clients and then for one.
	u.search("1.3.2026", "31.3.2026", "*", "hlehto")
	u.counts(gridRows, 4)
	if got := strings.Join(strings.Fields(u.text(".grid th:not(.pick)")), " "); got != "Päivä Kello Tunnus Moduli Tehty Funktio Leima Asiakas Nimi Data Windows-tunnus Kone Osoite" {
		t.Errorf("the columns are %s", got)
	}
	u.search("1.3.2026", "31.3.2026", ottoHetu, "hlehto")
	u.counts(gridRows, 1)

	// 6.2: everyone's use of one client's data, with the entry that has only her client number.
	u.search("1.3.2026", "31.3.2026", " 120375x912x ", "*")
	u.counts(gridRows, 4)
	u.sees("4 tapahtumaa", "Haku kirjattu lokiin", "<script>alert(1)</script>")
	assertLacks(t, "the address", u.page.URL(), "120375")
	u.tick("Perumiset", true)
	u.search("3.3.2026", "3.3.2026", ainoHetu, "*")
	u.counts(gridRows, 1)
	u.tick("Kaikki", true)
	u.search("1.3.2026", "31.3.2026", ainoHetu, "*")

	// 6.3: the whole result when nothing is selected, and otherwise the selected rows.
	printout := u.popup("Raportti")
	printout.counts("tbody tr", 4)
	assertLacks(t, "the printout", printout.text("body"), ainoHetu)
	check(t, u.page.Locator(gridRows+" input").Nth(2).Check())
	check(t, u.page.Locator(gridRows+" input").Nth(3).Check())
	u.sees("2 valittu", "Muista poistaa tiedosto")
	u.popup("Tulosta").counts("tbody tr", 2)
	_, workbook := u.download("Excel")
	rows := sheetRows(t, workbook)
	if len(rows) != 3 {
		t.Fatalf("the workbook has %d rows, want a header and two", len(rows))
	}
	assertHas(t, "the workbook", fmt.Sprint(rows), "Äyräpää Aino", "Avattu")
	assertLacks(t, "the workbook", fmt.Sprint(rows), ainoHetu)

	name, pdf := u.clientReport()
	report := doctest.Text(t, pdf)
	assertHas(t, "the report", report, "Aino", "Hilkka Lehto", "Hoitokertomus", "Peruttu käynti", "1234567-1")
	assertLacks(t, "the report", report+name, "hlehto", "hilkkal", "HOITO-PC1", "10.1.1.", "Ojakoski", ottoHetu, "Viivästetty lausunto")

	// L4: each of those looks is in the log.
	u.visit("/search")
	u.tick("Lokiseuranta", true)
	u.press("Tänään")
	u.seesIn(".grid", "Käyttäjä: hlehto", "Asiakas: "+ottoHetu, "Tulostus", "Vienti tiedostoon", "Lokiraportin laatiminen", "Hylättyjen rivien katselu")

	secrets := []string{ainoHetu, ottoHetu, "Äyräpää", "Ojakoski", "Hilkka", "hlehto", "Valvoja"}
	in.assertNothingInClear(secrets...)
	assertLacks(t, "the server's output", server.stop(), secrets...)
	in.run("verify")
}

func (u *user) clientReport() (name string, pdf []byte) {
	u.t.Helper()
	u.press("Asiakkaan lokiraportti…")
	u.submitMarchRequest()
	u.issueReport()
	return u.download("Lataa raportti")
}

func sheetRows(t *testing.T, workbook []byte) [][]string {
	t.Helper()
	file, err := excelize.OpenReader(bytes.NewReader(workbook))
	check(t, err)
	defer file.Close()
	rows, err := file.GetRows(file.GetSheetName(0))
	check(t, err)
	return rows
}

// longLog has 250 events, a minute apart, whose details are their numbers.
func longLog(t *testing.T) *installation {
	log := "time,user_id,client_id,details\n"
	for i := range 250 {
		log += fmt.Sprintf("%s,u%d,C%d,rivi-%03d\n", time.Date(2026, 3, 2, 8, i, 0, 0, time.UTC).Format(time.RFC3339), i%5, i%50, i+1)
	}
	in := newInstallation(t)
	in.run("import", "--source", "pitkä", writeFile(t, "loki.csv", log))
	return in
}

func TestPagingSelectionAndKeyboard(t *testing.T) {
	u := loggedIn(t, longLog(t).start("serve").url)
	u.visit("/search")
	u.fill("Alkaen", "2.3.2026")
	u.fill("Päättyen", "2.3.2026")
	u.leadsOn(func() error { return u.page.Keyboard().Press("Enter") })
	u.sees("250 tapahtumaa", "Rivit 1–100")

	check(t, u.page.Locator(gridRows+" a").First().Focus())
	u.keys("ArrowDown", "Space", "Shift+ArrowDown", "Shift+ArrowDown")
	u.sees("3 valittu")
	u.seesIn(".side", "rivi-247")

	u.press("Seuraava")
	u.sees("Rivit 101–200", "3 valittu")
	check(t, u.page.Locator(gridRows+" input").First().Check())
	_, csv := u.download("CSV")
	assertHas(t, "the selection", string(csv), "rivi-249", "rivi-248", "rivi-247", "rivi-150")
	if lines := strings.Count(string(csv), "\n"); lines != 5 {
		t.Errorf("the selection has %d lines", lines)
	}
	u.press("Poista valinnat")
	u.sees("Rivit 101–200")
	if _, csv = u.download("CSV"); strings.Count(string(csv), "rivi-") != 250 {
		t.Error("the export is not the whole result")
	}

	u.press("Loppuun")
	u.sees("Rivit 151–250", "rivi-001")
	u.press("Edellinen")
	u.sees("Rivit 51–150")
	u.press("Päivä")
	u.seesIn(gridRows+":first-child", "rivi-001")

	u.press("u0")
	u.sees("50 tapahtumaa")
	u.press("C45")
	u.counts(gridRows, 5)
}

func TestSearchWithoutJavaScript(t *testing.T) {
	u := openBrowser(t, longLog(t).start("serve").url, playwright.BrowserNewContextOptions{JavaScriptEnabled: new(false)})
	u.logIn(login, password)
	u.visit("/search")
	u.search("31.2.2026", "2.3.2026", "C7", "*")
	assertHas(t, "the error", u.text("#from-error"), "ei ole päivämäärä")
	u.fill("Alkaen", "2.3.2026")
	u.press("Hae")
	u.press("2.3.2026")
	assertHas(t, "the side pane", u.text(".side"), "rivi-208")
}
