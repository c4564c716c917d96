package e2e

import (
	"bytes"
	"testing"

	"github.com/playwright-community/playwright-go"

	"omavalvonta/internal/document/doctest"
)

// The outline may be drawn on the control or on its label.
const describeFocus = `(wanted) => {
	const focused = document.activeElement;
	const name = focused.getAttribute("aria-label") ?? (focused.labels?.[0] ?? focused).innerText ?? "";
	if (focused === document.body || !new RegExp("^" + wanted + "$").test(name.trim())) return "elsewhere";
	const isOutlined = [focused, focused.closest("label")].some((e) => e && getComputedStyle(e).outlineStyle !== "none");
	return isOutlined ? "here" : "unseen";
}`

// tabTo presses Tab until the focus shows on the control whose name is the pattern.
func (u *user) tabTo(name string) {
	u.t.Helper()
	for range 80 {
		focus, err := u.page.Evaluate(describeFocus, name)
		check(u.t, err)
		switch focus {
		case "here":
			return
		case "unseen":
			u.t.Fatalf("the focus does not show on %q", name)
		}
		u.keys("Tab")
	}
	u.t.Fatalf("Tab does not reach %q in\n%s", name, u.text("main"))
}

func (u *user) typeIn(label, text string) {
	u.t.Helper()
	u.tabTo(label)
	u.keys("ControlOrMeta+a")
	check(u.t, u.page.Keyboard().Type(text))
}

func (u *user) pressEnter() error { return u.page.Keyboard().Press("Enter") }

func (u *user) enterOn(name string) {
	u.t.Helper()
	u.tabTo(name)
	u.leadsOn(u.pressEnter)
}

func (u *user) spaceOn(name string) {
	u.t.Helper()
	u.tabTo(name)
	u.keys("Space")
}

func TestTheMainJobByKeyboardAlone(t *testing.T) {
	u := openBrowser(t, newInstallation(t).start("serve").url)
	u.typeIn("Käyttäjätunnus", login)
	u.typeIn("Salasana", password)
	u.leadsOn(u.pressEnter)

	sound, _, _ := bytes.Cut([]byte(clinicLog), []byte("7;eilen"))
	u.enterOn("Tuo lokitiedosto")
	u.typeIn("Lähde", "Hammasohjelma")
	u.tabTo("Tiedosto")
	chooser, err := u.page.ExpectFileChooser(func() error { return u.page.Keyboard().Press("Space") })
	check(t, err)
	check(t, chooser.SetFiles(playwright.InputFile{Name: "loki.csv", MimeType: "text/csv", Buffer: sound}))
	u.enterOn("Esikatsele")
	u.sees("Mitään ei ole vielä tallennettu")
	u.enterOn("Tuo")
	u.sees("Näytä tapahtumat")

	// A client suspects something: who has looked at her records?
	u.enterOn("Lokihaku")
	u.typeIn("Alkaen", "1.3.2026")
	u.typeIn("Henkilötunnus", ainoHetu)
	u.leadsOn(u.pressEnter)
	u.keys("End", "Enter")
	u.seesIn(".side", "Hilkka Lehto")
	u.keys("Escape")
	u.counts(".side [data-close-detail]", 0)
	u.keys("Space")
	u.seesIn(".statusbar", "1 valittu")
	u.enterOn("Tee havainto…")
	u.typeIn("Miksi tätä pitää selvittää", "Asiakas soitti.")
	u.enterOn("Tee havainto")
	u.spaceOn("asiallista")
	u.typeIn("Perustelu", "Käynti oli sovittu.")
	u.enterOn("Tallenna ratkaisu")
	u.sees("Ratkaisu on tallennettu")

	u.enterOn("Tietopyynnöt")
	u.enterOn("Uusi tietopyyntö")
	u.typeIn("Asiakas", ainoHetu)
	u.tabTo("Henkilöllisyyden tarkistus")
	u.keys("ArrowDown")
	u.typeIn("Saapunut", "1.4.2026")
	u.enterOn("Tallenna ja esikatsele")
	u.spaceOn("Olen arvioinut.*")
	u.enterOn("Anna raportti")
	u.tabTo("Lataa raportti")
	_, pdf := u.downloadBy(u.pressEnter)
	assertHas(t, "the report", doctest.Text(t, pdf), "Aino Äyräpää", "Hilkka Lehto")
	u.spaceOn("Paperilla.*")
	u.enterOn("Kirjaa toimitus")
	u.sees("Raportti, toimitettu")

	// The statement about that use is written with its finding in view.
	u.enterOn("Selvitys lainmukaisuudesta…")
	u.sees("Havainnot, jotka koskevat tätä asiakasta", "Asiallinen")

	u.spaceOn("Vieno Valvoja")
	u.enterOn("Kirjaudu ulos")
	u.sees("Olet kirjautunut ulos")
}
