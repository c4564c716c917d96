package e2e

import (
	"strings"
	"testing"
)

func TestSetUpAndRecovery(t *testing.T) {
	in := emptyInstallation(t)
	link := in.start("serve").url
	u := openBrowser(t, link)
	u.visit("/setup/guess")
	u.sees("Avaa käyttöönottolinkki")
	u.visit(strings.TrimPrefix(link, u.base))
	u.inspectInEachLanguage("setup")

	submit := func(businessID string) {
		u.fill("Y-tunnus", businessID)
		u.fill("Salasana", password)
		u.fill("Salasana uudelleen", password)
		u.press("Ota käyttöön")
	}
	u.fill("Organisaation nimi", "Apteekki Ämmälä")
	u.fill("Yhteyshenkilö", "Vieno Valvoja")
	u.fill("Nimi", "Vieno Valvoja")
	u.fill("Käyttäjätunnus", login)
	submit("1234567-8")
	u.seesIn("#business_id-error", "Y-tunnus ei ole kelvollinen")
	u.inspect("setup-error")
	submit("12345671")

	u.sees("loki on menetetty")
	u.inspectInEachLanguage("recovery-code")
	code := u.text(".secret")
	u.press("Jatka")
	u.sees("vahvista se rastilla")
	u.tick("Olen tulostanut", true)
	u.press("Jatka")
	u.sees("Apteekki Ämmälä", "Omavalvonta on käytössä")
	u.visit(strings.TrimPrefix(link, u.base))
	u.sees("Käyttöönotto on jo tehty")

	// The sole administrator locks herself out, and gets back in with the code.
	u.unfold("Vieno Valvoja")
	u.press("Kirjaudu ulos")
	for range 5 {
		u.logIn(login, "väärä salasana")
	}
	u.logIn(login, password)
	u.sees("tunnus on lukittu")
	u.press("Unohtuiko salasana?")
	u.fill("Ylläpitäjän käyttäjätunnus", login)
	u.fill("Palautuskoodi", strings.ToLower(code))
	u.fill("Uusi salasana", "aivan uusi lause")
	u.fill("Salasana uudelleen", "aivan uusi lause")
	u.press("Aseta uusi salasana")
	u.logIn(login, "aivan uusi lause")

	u.visit("/search")
	u.press("Tänään")
	u.seesIn(".grid", "Salasana väärin", "Käyttäjätili lukittu", "Uloskirjautuminen", "Ohjelman käynnistys", "Versio", "Tunnuksen palautus avaimella")
}

func TestAccountsAreManagedInTheBrowser(t *testing.T) {
	url := newInstallation(t).start("serve").url
	admin := loggedIn(t, url)
	admin.press("Ylläpito")
	admin.press("Lisää käyttäjä")
	admin.fill("Nimi", "Saara Sijainen")
	admin.fill("Käyttäjätunnus", "Saara")
	admin.counts("input[name=rights]:checked", 0)
	admin.tick("Omavalvonta", true)
	admin.press("Lisää käyttäjä")
	first := admin.text(".secret")

	saara := openBrowser(t, url)
	saara.logIn("saara", first)
	saara.visit("/search")
	saara.sees("Valitse ennen jatkamista oma salasana")
	saara.fill("Uusi salasana", "saaran oma lause")
	saara.fill("Salasana uudelleen", "saaran oma lause")
	saara.press("Vaihda salasana")
	saara.press("Lokihaku")
	saara.press("Hae")
	saara.sees("Haku kirjattu lokiin")

	admin.tick("Saa tuoda, hakea", false)
	admin.press("Tallenna")
	saara.press("Hae")
	saara.sees("tarvitaan omavalvonnan käyttöoikeus")

	admin.press("Vieno Valvoja")
	admin.tick("Saa hallita käyttäjiä", false)
	admin.press("Tallenna")
	admin.sees("Vähintään yhdellä")

	admin.visit("/admin/organisation")
	admin.fill("Organisaation nimi", "Uusi Nimi Oy")
	admin.press("Tallenna")
	admin.seesIn(".titlebar", "Uusi Nimi Oy")

	admin.press("Eheys")
	admin.press("Tarkista nyt")
	admin.sees("Loki on ehjä")

	admin.press("Lokihaku")
	admin.tick("Hallinto", true)
	admin.press("Tänään")
	admin.seesIn(".grid", "Käyttäjä lisätty", "Salasana vaihdettu", "Oikeudet: ei oikeuksia", "Pääsy estetty", "Organisaatio: Uusi Nimi Oy")
}
