package e2e

import "testing"

func TestListsAndCodesInTheBrowser(t *testing.T) {
	in := newInstallation(t)
	in.run("import", "--source", "Hammas", writeFile(t, "loki.csv", "time,user_id,user_name,purpose\n2.3.2026 8.00,hlehto,Hilkka Lehto,901\n2.3.2026 9.00,501,,\n"))
	u := loggedIn(t, in.start("serve").url)
	u.visit("/sources/lists")
	u.sees("Tunnus, Nimi, Henkilötunnus")
	_, template := u.download("Työvuorot")
	assertHas(t, "the template", string(template), "\ufeffTunnus;Alku;Loppu\r\n")
	u.tick("Henkilökunta", true)
	u.attach("Tiedosto", writeFile(t, "henkilöt.csv", "Tunnus;Nimi;Ajanvaraus\npvuori;Pekka Vuori;kyllä\n"))
	u.press("Tuo luettelo")
	u.seesIn(".figures", "Tallennettu 1")

	u.visit("/sources/lists")
	u.sees("Pekka Vuori", "Vain lokissa")
	u.press("Hilkka Lehto")
	u.inspectInEachLanguage("employee")
	u.fill("Tunnukset muissa järjestelmissä", "501")
	u.fill("Henkilötunnus", "120375X912A")
	u.tick("turvakielto", true)
	u.press("Tallenna")
	u.seesIn("#hetu-error", "ei ole kelvollinen")
	u.inspect("employee-refused")
	u.fill("Henkilötunnus", ainoHetu)
	u.press("Tallenna")
	u.sees("hlehto, 501", "Turvakielto")
	u.inspectInEachLanguage("lists")

	u.press("Koodit")
	u.inspectInEachLanguage("codes")
	u.press("Nimeä 901")
	u.inspectInEachLanguage("code")
	u.fill("Nimi suomeksi", "Laadunvalvonta")
	u.press("Tallenna")
	u.sees("Kaikilla lokin koodeilla on nimi")

	u.press("Lokihaku")
	u.search("2.3.2026", "2.3.2026", "*", "hlehto")
	u.counts(gridRows, 2)
	check(t, u.page.Locator("td.column-clock").Last().Click())
	u.seesIn(".side", "Laadunvalvonta")
}
