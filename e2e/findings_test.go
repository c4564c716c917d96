package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"omavalvonta/internal/demo"
	"omavalvonta/internal/event"
	"omavalvonta/internal/monitoring"
)

func TestFromAFindingToTheSignedRecord(t *testing.T) {
	in, month := newInstallation(t), monitoring.LastMonth(event.DayOf(time.Now()))
	u := loggedIn(t, in.start("serve").url)
	u.sees("Näin pääset alkuun", "Lokia ei ole vielä tuotu")
	u.inspectInEachLanguage("overview-empty")

	log := "time,user_id,user_name,client_hetu,client_family_name,client_given_names,relationship_verified,action,description,device\n"
	for _, row := range []struct {
		day  event.Day
		rest string
	}{
		{1, "10:02,anna,Anna Kuusiluoma,120375X912X,Kuusiluoma,Eero,false,1,Hoitokertomus,HOITO-1"},
		{1, "10:04,anna,Anna Kuusiluoma,120375X912X,Kuusiluoma,Eero,false,1,Röntgenkuvat,HOITO-1"},
		{3, "13:00,berit,Berit Virtanen,290200A915U,Öhman,Åke,false,1,Hoitokertomus,HOITO-2"},
		{20, "09:00,carl,Carl Niemi,121237-901P,Aalto,Aino,true,6,Käyntimerkintä,HOITO-3"},
	} {
		log += fmt.Sprintf("%s %s\n", month.From+row.day, row.rest)
	}
	in.run("import", "--source", "Hammas", writeFile(t, "loki.csv", log))
	// No one asks for the analysis.
	for tries := 0; !strings.Contains(u.text("main"), "2 uutta havaintoa") && tries < 60; tries++ {
		time.Sleep(500 * time.Millisecond)
		u.visit("/")
	}
	u.sees("2 uutta havaintoa", "kuittaamatta", "25,0 %", "Näin pääset alkuun", "Ei tietoa: lähteiden")
	u.press("Ei selitystä")
	u.counts(".grid tbody tr", 3)
	u.counts(".grid .unexplained", 3)
	u.keys("End")
	u.seesIn(".side", "Sama harvinainen sukunimi")
	u.inspect("search-unexplained")
	u.fill("Käyttäjätunnus", "carl")
	u.press("Hae")
	u.sees("ei löytynyt tapahtumia")
	u.fill("Käyttäjätunnus", "*")
	u.fill("Alkaen", (month.From + 20).Finnish())
	u.press("Hae")
	u.sees("ei löytynyt tapahtumia")

	u.press("Havainnot 2")
	u.choose("Käyttäjä", "Anna Kuusiluoma (anna)")
	u.press("Näytä")
	u.counts("tbody tr", 1)
	assertLacks(t, "the address", u.page.URL(), "anna", "Anna")
	u.press("Sama harvinainen sukunimi · Ei hoito- tai asiakassuhdetta eikä syytä")
	u.sees("Anna Kuusiluoma (anna)", "Röntgenkuvat", "Ei selitystä", "Se ei ole syytös")

	u.fill("Perustelu", "Ei hoitosuhdetta.")
	u.unfold("Pyydä työntekijältä selvitys")
	assertHas(t, "the request", u.downloadPDF("Lataa selvityspyyntö (PDF)"), "Kuusiluoma Eero", "Selvitykseni")
	u.sees("Selvityksessä", "Selvityspyyntö laadittu")
	u.unfold("Kirjaa muistiinpano")
	u.tick("Työntekijän vastaus", true)
	u.fill("Teksti", "Katsoin veljeni kuvat <b>hänen pyynnöstään</b>.")
	u.press("Tallenna")
	u.sees("Selvityksessä", "Selvityspyyntö laadittu", "<b>hänen pyynnöstään</b>")
	u.press("Pidennä tapahtumien säilytystä")
	u.sees("Säilytystä pidennetty")
	u.press("Tallenna ratkaisu")
	u.sees("Valitse, oliko käyttö")
	u.tick("väärinkäyttöä", true)
	u.press("Tallenna ratkaisu")
	u.sees("Aikaa on 71 h")
	u.inspectInEachLanguage("finding-misuse")
	tickStep := func(step string) { check(t, u.page.Locator("input[name=step_"+step+"][value=done]").Check()) }
	tickStep("ombudsman")
	check(t, u.page.Locator("input[name=note_stop]").Fill("Tunnus suljettu"))
	u.press("Tallenna merkityt kohdat")
	u.sees("Mitään ei vielä tallennettu")
	tickStep("stop")
	u.press("Tallenna merkityt kohdat")
	assertLacks(t, "the page", u.text("main"), "Aikaa on", "ei ole syytös")
	u.leadsOn(func() error { return u.page.Locator("button[name=undo][value=ombudsman]").Click() })
	u.sees("Aikaa on 71 h", "Tunnus suljettu", "Merkintä peruttu")
	tickStep("ombudsman")
	u.press("Tallenna merkityt kohdat")
	u.unfold("Kirje asiakkaalle")
	u.inspect("finding-letter")
	letter := u.downloadPDF("Lataa kirje (PDF)")
	assertHas(t, "the letter", letter, "Eero Kuusiluoma", "34 artikla", "Olemme estäneet", "Yhteyshenkilö")
	assertLacks(t, "the letter", letter, "Anna", "HOITO-")
	u.press("Raportti viranomaiselle…")
	check(t, expect.Locator(u.page.Locator("#client")).ToHaveValue("120375X912X"))
	check(t, expect.Locator(u.page.Locator("#user")).ToHaveValue("anna"))
	u.counts("input[name=for][value=authority]:checked", 1)
	u.leadsOn(func() error { _, err := u.page.GoBack(); return err })
	assertHas(t, "the case file", u.downloadPDF("Tapausasiakirja (PDF)"), "Ei hoitosuhdetta.", "120375X912X", "hänen pyynnöstään")

	u.press("Seuraava uusi havainto")
	u.tick("asiallista", true)
	u.fill("Perustelu", "Konsultaatio.")
	u.press("Tallenna ratkaisu")
	u.unfold("Vaimenna samanlaiset")
	u.fill("Vaimennuksen syy", "Konsultaatio jatkuu")
	u.inspect("finding-justified")
	u.press("Vaimenna")
	u.press("Öhman Åke")
	check(t, u.page.Locator("td.column-clock").First().Click())
	u.counts(".side h2", 1)
	check(t, u.page.Locator("td.column-clock").Last().Click())
	u.seesIn(".side", "Ei selitystä")

	u.visit("/findings/rules")
	u.sees("Konsultaatio jatkuu", "Tarvitsee: työsuhteiden päättymispäivät")
	u.inspectInEachLanguage("rules")
	u.tick("Poikkeava määrä", false)
	u.fill("Yrityksiä vähintään", "monta")
	u.press("Tallenna säännöt")
	u.sees("Anna kokonaisluku väliltä 2–100")
	u.fill("Yrityksiä vähintään", "8")
	u.press("Tallenna säännöt")
	u.sees("Säännöt on tallennettu", "Pois käytöstä")

	u.press("Pistokokeet")
	u.fill("Tapahtumia", "2")
	u.press("Arvo tapahtumat")
	u.inspectInEachLanguage("spot-check")
	for _, name := range []string{"result_0", "result_1"} {
		check(t, u.page.Locator("input[name="+name+"][value=fine]").Check())
	}
	u.press("Tallenna tulos")
	u.visit("/findings/spot-checks")
	u.inspectInEachLanguage("spot-checks")

	u.press("Omavalvontaraportti")
	u.fill("Valvojan huomiot", "Kuusiluoma sai varoituksen.")
	u.sees("Lokia ei ole vielä arkistoitu")
	u.press("Kuittaa raportti")
	u.sees("Tekstissä näyttää olevan henkilön nimi")
	u.fill("Valvojan huomiot", "Ohjeet kerrataan viikkopalaverissa.")
	u.press("Kuittaa raportti")
	record := u.downloadPDF(month.Finnish() + " (PDF)")
	assertHas(t, "the record", record, "Yhteensä 0 1 1 0 0", "72 tunnissa 1", "Arvottuja tapahtumia 2, tarkastettuja 2", "Poikkeava määrä", "Vieno Valvoja on kuitannut")
	assertLacks(t, "the record", record, "Kuusiluoma", "anna ", "Berit", "Åke", "120375", "HOITO-1", "HOITO-2")
	u.sees("Tämä ajanjakso on jo kuitattu")
	assertLacks(t, "the page", u.text("main"), "Kuittaa raportti", "on muuttunut")
	u.press("Yleiskuva")
	assertLacks(t, "the home page", u.text("main"), "kuittaamatta", "uutta havaintoa")
	in.run("import", "--source", "Hammas", writeFile(t, "lisä.csv", fmt.Sprintf("time,user_id,client_id\n%s 10:00,carl,17\n", month.To)))
	u.visit("/findings/records")
	u.sees("Ajanjakson loki on muuttunut")
	u.inspect("record-changed")
	in.assertNothingInClear("Kuusiluoma", "veljeni", "120375X912X")
}

func TestFromASearchToAFinding(t *testing.T) {
	in, day := newInstallation(t), event.DayOf(time.Now())-3
	in.run("import", "--source", "Apteekki", writeFile(t, "loki.csv", fmt.Sprintf(`time,user_id,user_name,client_hetu,client_family_name,action
%[1]s 10:00,anna,Anna Kuusiluoma,290200A915U,Öhman,1
%[1]s 11:00,anna,Anna Kuusiluoma,290200A915U,Öhman,1
%[1]s 12:00,berit,Berit Virtanen,290200A915U,Öhman,1
`, day)))
	in.run("findings", "--as", login, "--from", day.String(), "--to", day.String())
	u := loggedIn(t, in.start("serve").url)
	u.seesIn(".tiles", "Tärkeimmät säännöt eivät toimi")
	u.inspectInEachLanguage("overview-hindered")
	u.visit("/findings")
	u.sees("lokista ei tunnisteta yhtään kirjausta", "Tuo ajanvarausten")
	assertLacks(t, "the list", u.text("main"), "Mikään havainto ei odota")

	u.visit("/search")
	u.tick("Asiakastiedot", true)
	u.press("Hae")
	u.inspect("search-to-finding")
	u.press("Tee havainto…")
	u.sees("Havainto koskee aina yhtä käyttäjää")
	u.press("Palaa hakutulokseen")
	for _, row := range []int{1, 2} {
		check(t, u.page.Locator("input[name=row]").Nth(row).Check())
	}
	u.press("Tee havainto…")
	u.sees("Anna Kuusiluoma (anna)", "2 tapahtumaa")
	u.inspectInEachLanguage("finding-by-hand")
	u.press("Tee havainto")
	u.counts("textarea[aria-invalid]", 1)
	u.fill("Miksi tätä pitää selvittää", "Öhman soitti ja epäilee naapuriaan.")
	u.press("Tee havainto")
	u.sees("Havainto 1", "Selvityksessä", "Valvojan havainto", "epäilee naapuriaan")
	u.inspect("finding-made")
	u.press("Raportti viranomaiselle…")
	u.inspectInEachLanguage("finding-authority")
	in.assertNothingInClear("naapuriaan")
}

func TestTheFindingsOfTheDemo(t *testing.T) {
	u := openBrowser(t, emptyInstallation(t).start("demo").url)
	u.logIn(demo.Login, demo.Password)
	u.sees("Selitetty käyttö", "uutta havaintoa", "vastoin tahtoa")
	assertLacks(t, "the home page", u.text("main"), "eivät toimi")
	u.inspectInEachLanguage("overview")
	u.press("Vuosi")
	u.inspect("overview-year")
	u.visit("/findings/records")
	u.inspectInEachLanguage("record")
	u.visit("/findings")
	u.inspectInEachLanguage("findings")
	u.leadsOn(func() error { return u.page.Locator("tbody a").First().Click() })
	u.sees("Miksi tämä nousi esiin")
	u.inspectInEachLanguage("finding")
	u.press("Käyttäjän kaikki tapahtumat näiltä päiviltä")
	u.seesIn(".statusbar", "tapahtumaa")
}
