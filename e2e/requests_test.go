package e2e

import (
	"bytes"
	"testing"
	"time"

	"github.com/playwright-community/playwright-go"

	"omavalvonta/internal/demo"
	"omavalvonta/internal/document/doctest"
)

// atTheDesk opens the request desk of a clinic that has imported clinicLog, less its faulty row, and any further rows.
func atTheDesk(t *testing.T, moreRows string) (*installation, *user) {
	in := newInstallation(t)
	sound, _, _ := bytes.Cut([]byte(clinicLog), []byte("7;eilen"))
	in.run("import", "--source", "Hammasohjelma", writeFile(t, "loki.csv", string(sound)+moreRows))
	u := loggedIn(t, in.start("serve").url)
	u.visit("/requests")
	return in, u
}

// submitMarchRequest completes a form that has its client and requester. The fixed day of arrival
// keeps March 2026 within the two years.
func (u *user) submitMarchRequest() {
	u.t.Helper()
	u.choose("Henkilöllisyyden tarkistus", "Henkilötodistus")
	u.fill("Saapunut", "1.4.2026")
	u.press("Tallenna ja esikatsele")
}

func (u *user) recordAinosRequest() {
	u.t.Helper()
	u.press("Uusi tietopyyntö")
	u.fill("Asiakas", ainoHetu)
	u.submitMarchRequest()
}

func (u *user) issueReport() {
	u.t.Helper()
	u.tick("Olen arvioinut", true)
	u.press("Anna raportti")
}

func (u *user) preview() string {
	u.t.Helper()
	text, err := u.page.FrameLocator("iframe").Locator("body").InnerText()
	check(u.t, err)
	return text
}

func TestFromANewRequestToADeliveredPDFInFiveSteps(t *testing.T) {
	in, u := atTheDesk(t, "")
	u.inspect("requests-empty")
	_, err := u.page.Evaluate(`sessionStorage.steps = 0`)
	check(t, err)
	check(t, u.page.AddInitScript(playwright.Script{Content: new(
		`addEventListener("click", (e) => { if (e.target.closest("a, button, summary")) sessionStorage.steps++; }, true)`)}))
	u.visit("/requests")

	u.recordAinosRequest()
	assertHas(t, "the preview", u.preview(), "Hilkka Lehto", "Hoitokertomus", "LUONNOS")
	assertLacks(t, "the preview", u.preview(), "hlehto", "Viivästetty lausunto")
	u.sees("Jätetty pois: Tieto oli viivästetty (1)", "Lähteestä Hammasohjelma ei ole tapahtumia", "myöhässä")
	u.seesIn(".tabs [aria-current]", "Tietopyynnöt 1")
	u.issueReport()
	u.inspect("request-issued")
	name, pdf := u.download("Lataa raportti")
	u.tick("Paperilla postitse", true)
	u.press("Kirjaa toimitus")
	u.sees("Raportti, toimitettu")
	u.counts(".tabs [aria-current] .count", 0)
	if steps, err := u.page.Evaluate(`sessionStorage.steps`); err != nil || steps != "5" {
		t.Errorf("it took %v steps (%v)", steps, err)
	}

	assertHas(t, "the report", doctest.Text(t, pdf), "Aino Äyräpää", "Hilkka Lehto", "Hoitokertomus", "Peruttu käynti")
	assertLacks(t, "the report", doctest.Text(t, pdf), "hlehto", "HOITO-PC1", "Ojakoski", "Viivästetty lausunto", "LUONNOS")
	assertLacks(t, "the file's name and the address", name+u.page.URL(), "Aino", ainoHetu)
	assertHas(t, "the cover letter", u.downloadPDF("Lataa saatekirje"), "Aino Äyräpää", "Saatekirje")
	if _, again := u.download("Lataa raportti"); !bytes.Equal(again, pdf) {
		t.Error("the second download differs")
	}

	u.visit("/requests/check")
	u.attach("Tiedosto", writeFile(t, name, string(pdf)))
	u.press("Tarkista")
	u.sees("eikä sitä ole muutettu", "Aino Äyräpää")
	u.inspect("request-checked")
	u.attach("Tiedosto", writeFile(t, name, string(pdf)+"\n"))
	u.press("Tarkista")
	u.sees("ei vastaa mitään")
	in.assertNothingInClear(ainoHetu, "Äyräpää", "%PDF")
}

func TestFromANewRequestToARefusal(t *testing.T) {
	_, u := atTheDesk(t, "")
	u.recordAinosRequest()
	u.press("Anna raportti")
	u.sees("Tee haitta-arvio ennen raportin antamista")
	u.press("Kieltäydy…")
	u.tick("jonkun muun oikeuksille", true)
	u.fill("Perustelut", "Työntekijää hlehto on uhattu.")
	u.press("Tee päätös")
	u.sees("Työntekijää […] on uhattu")
	u.inspect("request-refusal-held")
	u.fill("Perustelut", "Tietojen antaminen voisi vaarantaa toisen henkilön turvallisuuden.")
	u.fill("Tehtävänimikkeesi allekirjoitukseen", "tietosuojavastaava")
	u.press("Tee päätös")
	assertHas(t, "the decision", u.downloadPDF("Lataa päätös"), "Aino Äyräpää", "vakavaa vaaraa", "tietosuojavaltuutetun", "tietosuojavastaava")
	u.tick("Paperilla postitse", true)
	u.press("Kirjaa toimitus")
	u.sees("Kieltäytyminen, toimitettu")
	u.visit("/requests/1/preview")
	u.sees("Pyynnöstä on kieltäydytty")
}

func TestMatchesMasksAndAStatementInTheBrowser(t *testing.T) {
	_, u := atTheDesk(t, "8;5.3.2026 9.00.00;hlehto;Hilkka Lehto;003;;;Äyräpää;Aino;data;1;Naapuri soitti, ks. HOITO-PC1;;;;;\n")
	u.press("Uusi tietopyyntö")
	u.fill("Asiakas", "äyräpää")
	u.fill("Pyytäjä", "Aino Äyräpää")
	u.submitMarchRequest()
	u.inspect("request-candidates")
	u.tick(ainoHetu, true)
	u.press("Tallenna ja esikatsele")
	u.issueReport()
	u.sees("Ratkaise ensin")
	assertLacks(t, "the preview", u.preview(), "soitti")
	u.press("Sama henkilö")
	u.unfold("Peitä muuta tekstiä")
	u.fill("Peitettävä teksti", "naapuri")
	u.fill("Peittämisen syy", "Ilmoittajan suoja")
	u.press("Peitä")
	assertHas(t, "the preview", u.preview(), "[…] soitti")
	u.unfold("Tekstit, joista on peitetty osa")
	u.sees("Lokissa: Naapuri soitti")
	u.inspect("request-masks")
	u.press("Poista peitto")
	assertHas(t, "the preview", u.preview(), "Naapuri soitti")

	u.visit("/admin/letters")
	u.fill("Selvitys: alku", "Kiitos yhteydenotostasi.")
	u.press("Tallenna")
	u.visit("/requests/1/statement")
	u.fill("Selvitettävä käyttö", "Hammaslääkäri Hilkka Lehto katseli hoitokertomustasi 2.3.2026.")
	u.fill("Käytön perusteet", "Hän valmistautui seuraavan päivän vastaanottoosi.")
	u.tick("Lainmukainen", true)
	u.fill("Perustelut", "Hoitosuhde oli voimassa, ja käyttö rajoittui hoidon kannalta tarpeellisiin tietoihin.")
	assertHas(t, "the draft", u.downloadPDF("Katso luonnos"), "LUONNOS")
	u.press("Laadi selvitys")
	assertHas(t, "the statement", u.downloadPDF("Lataa selvitys"), "Kiitos yhteydenotostasi.", "Hilkka Lehto", "on ollut lainmukaista")
}

func TestWalkInAndLevelThreeOfASearch(t *testing.T) {
	_, u := atTheDesk(t, "")
	u.press("Tason 1 raportti heti")
	u.fill("Asiakas", ainoHetu)
	u.choose("Henkilöllisyyden tarkistus", "Henkilötodistus")
	u.press("Laadi raportti")
	u.inspect("request-walk-in-done")
	assertHas(t, "the summary", u.downloadPDF("Lataa raportti"), "Äyräpää", "taso 1")

	u.visit("/search")
	u.tick("Asiakastiedot", true)
	u.search("1.3.2026", "31.3.2026", "*", "hlehto")
	u.inspect("request-search")
	u.press("Tason 3 raportti…")
	u.sees("Käyttäjä: hlehto", "hakutulosta laajempi", "Tapahtumia", "joita et ole valinnut")
	u.inspectInEachLanguage("request-level-3")
	assertHas(t, "the internal report", u.downloadPDF("Lataa sisäiseen käyttöön"), "Äyräpää", "Ojakoski", "hlehto")
	u.press("Kirjaa viranomaisen pyyntö…")
	u.fill("Pyytäjä", "Tietosuojavaltuutetun toimisto")
	u.submitMarchRequest()
	u.press("Anna raportti")
	_, pdf := u.download("Lataa raportti")
	assertHas(t, "the authority's report", doctest.Text(t, pdf), "Ojakoski", "Tietosuojavaltuutetun")
	assertLacks(t, "the authority's report", doctest.Text(t, pdf), "pvuori")
}

func TestEveryScreenOfTheDesk(t *testing.T) {
	_, u := startDemo(t)
	u.logIn(demo.Login, demo.Password)
	u.visit("/requests")
	u.sees("jäljellä", "Odottaa vastausta", "Raportti, toimittamatta", "Raportti, toimitettu", "Kieltäytyminen, toimitettu")
	for name, path := range map[string]string{
		"requests": "/requests", "request-new": "/requests/new", "request-review": "/requests/1", "request-undelivered": "/requests/4",
		"request-refused": "/requests/5", "request-statement": "/requests/1/statement", "request-walk-in": "/requests/walk-in",
		"request-files": "/requests/files", "letter-texts": "/admin/letters", "request-edit": "/requests/1/edit",
		"request-refusal": "/requests/1/refusal", "request-file": "/requests/files/1/about", "request-check": "/requests/check",
	} {
		u.visit(path)
		u.inspectInEachLanguage(name)
	}
}

func TestAClientWhoseSourceHasNoHetus(t *testing.T) {
	in := newInstallation(t)
	day := time.Now().AddDate(0, 0, -3).Format("2.1.2006")
	in.run("import", "--source", "WinHIT", writeFile(t, "loki.csv", "time;user_id;client_id;client_family_name;client_given_names;description\n"+
		day+" 9.00.00;17;1001;Äyräpää;Aino;Hoitokertomus\n"+day+" 9.30.00;18;1002;Ojakoski;Otto;Resepti\n"))
	u := loggedIn(t, in.start("serve").url)
	u.visit("/requests/walk-in")
	u.fill("Asiakas", ainoHetu)
	u.choose("Henkilöllisyyden tarkistus", "Henkilötodistus")
	u.press("Laadi raportti")
	u.sees("Raporttia ei ole vielä laadittu", "Lähteessä WinHIT on asiakkaita ilman henkilötunnusta")
	u.fill("Nimi, asiakasnumero tai henkilötunnus", "Aino Äyräpää")
	u.press("Etsi")
	u.inspect("request-walk-in-query")
	u.tick("Sama henkilö", true)
	u.press("Laadi raportti")
	assertHas(t, "the summary", u.downloadPDF("Lataa raportti"), "Aino Äyräpää", "12.3.1975", "Hoitokertomus", "Loki saatavilla ajalta")

	u.visit("/requests/new")
	assertHas(t, "the blank form", u.downloadPDF("Begäran om logguppgifter"), "två månader", "Underskrift")
	u.fill("Asiakas", "äyräpää")
	u.choose("Henkilöllisyyden tarkistus", "Henkilötodistus")
	u.press("Tallenna ja esikatsele")
	u.sees("Löytyi yksi asiakas")
	u.counts(".error", 0)
	u.inspect("request-confirm-client")
	u.press("Tallenna ja esikatsele")
	u.sees("ei ole lokissa henkilötunnusta", "ilman nimeä: 1 (tunnukset: 17)", "Avaa henkilökuntaluettelo")
	u.inspectInEachLanguage("request-no-hetu")
	u.fill("Nimi, asiakasnumero tai henkilötunnus", ainoHetu)
	u.press("Etsi")
	u.press("Sama henkilö")
	assertHas(t, "the preview", u.preview(), "12.3.1975", "Hoitokertomus")
}

func TestLongListsOfRequestsArePagedAndSearched(t *testing.T) {
	_, u := atTheDesk(t, "")
	_, err := u.page.Evaluate(`async (client) => {
		for (let i = 1; i <= 52; i++) await fetch("/requests/new", {method: "POST", redirect: "manual", body: new URLSearchParams({
			client, requester: "Pyytäjä n" + i + "n", for: "guardian", identity: "document", received: "1.4.2026",
			level: 2, lang: "fi", format: "pdf", group_by: "date"})});
	}`, ainoHetu)
	check(t, err)
	u.visit("/requests")
	u.counts("tbody tr", 50)
	u.press("Seuraava")
	u.sees("51–52, yhteensä 52")
	u.inspect("requests-paged")
	u.fill("Numero, asiakas tai pyytäjä", "n7n")
	u.press("Etsi")
	u.counts("tbody tr", 1)
}
