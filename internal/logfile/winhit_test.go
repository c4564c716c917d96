package logfile

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"omavalvonta/internal/event"
)

const winHITHeader = "Päivä;Kello;Tunnus;Moduli;Tehty;Funktio;Leima;Asiakas;Nimi;Data;Windows-tunnus/Käyttäjä;Kone;Osoite"

// winHITFile takes rows from Moduli to Data. They are invented from the manual, not taken from an export.
func winHITFile(rows ...string) string {
	file := []string{"Omavalvonta", winHITHeader}
	for _, row := range rows {
		file = append(file, "9.1.2026;14:30:12;17;"+row+";vieno;HUONE-2;10.0.0.12")
	}
	return lines(file...)
}

var winHITRows = []string{
	"Asiakaskortti;Avaus;Katselu;Asiakas;120375-912x;Åström Aino Maria;Perustiedot",
	"Ajanvaraus;Uusi;Tallennus;Asiakas;1001;Berg, Bo;12.1.2026 klo 9",
	"Hoitotiedot;Katselu;;Asiakas;;von Aho Eero;",
	"Kirjautuminen;Kirjautuminen;;Suorittaja;;Valvoja Vieno;Salasana väärin",
}

func TestWinHITNeedsNoSetUp(t *testing.T) {
	const at = "user_id=17; device=HUONE-2; os_user=vieno; ip=10.0.0.12; "
	for _, windows := range []string{"Windows-tunnus/Käyttäjä", "Windows-tunnus", "Käyttäjä"} {
		file := strings.Replace(winHITFile(winHITRows...), "Windows-tunnus/Käyttäjä", windows, 1)
		got := read(t, file)
		expect(t, windows, got.filled(),
			"action=1=Avaus; "+at+"client_hetu=120375-912X; client_family_name=Åström; client_given_names=Aino Maria; "+
				"module=Asiakaskortti; function=Katselu; stamp=Asiakas; details=Perustiedot",
			"action=6=Uusi; kind=appointment; "+at+"client_family_name=Berg; client_given_names=Bo; client_id=1001; "+
				"module=Ajanvaraus; function=Tallennus; stamp=Asiakas; details=12.1.2026 klo 9",
			"action=Katselu; "+at+"client_family_name=von Aho; client_given_names=Eero; module=Hoitotiedot; stamp=Asiakas",
			"action=Kirjautuminen; kind=login; outcome=wrong_password; "+at+
				"module=Kirjautuminen; stamp=Suorittaja; details=Salasana väärin; +Nimi_as_given=Valvoja Vieno")
		expectRoundTrip(t, got)
		expectKnown(t, file)
	}
}

func TestEveryKindOfTheManual(t *testing.T) {
	for want, rows := range map[string][]string{
		"data": {
			"Asiakaskortti;Katselu;Avaaminen;Asiakas;1;A;", "Asiakaskortti;Uusi;Uuden luonti;;1;A;", "Potilaskortti;Muutos;Perustiedot;;;A;",
			"Asiakaskortti;Henkilötietojen tarkistus;;;;A;", "Hoitotiedot;Poisto;;;1;A;", "Kanta-arkisto;Katselu;Asiakirjat;;;A;",
			"Potilasrekisteri;Katselu;;;;;", "Asiakaskortti;Muutos;Käyttöoikeus;;;A;", "Röntgen;Käynnistys;Sovellus;;1;A;",
			"Sovellus;Käynnistys;;;1;A;", "Päiväkirja;Katselu;;Asiakas;;A;", "Tuntematon;Katselu;;;;A;Kirjautuminen",
			"Hoitotiedot;Katselu;Lokitiedot;;1;A;", "Henkilökunta;Katselu;;Asiakas;1;A;", "Ylläpito;Katselu;;;;A;",
		},
		"appointment": {
			"Ajanvaraus;Uusi;;;1;A;", "Aikavaraus;Katselu;;;;A;", "Varattu aika;Siirto;;;1;A;", "Ajanvaraus;Poisto;;;1;A;",
			"Asiakas;Muutos;Varauksen siirto;;1;A;", "Ajanvaraus;Uusi;;;1;A;Peruutusaika",
		},
		"cancellation": {
			"Ajanvaraus;Peruminen;;;1;A;", "Ajanvaraus;Poisto;Käynnin peruminen;;;A;", "Ajanvaraus;Muutos;;;1;A;Aika peruttu",
			"Päiväkirja;Uusi;Peruutus;;;A;", "Hoitotoimenpiteet;Uusi;Käynnin peruminen;;1;A;",
		},
		"queue": {"Jonot;Uusi;Kytkeminen;;1;A;", "Ajanvarausjono;Uusi;;;;A;", "Asiakas;Yhteydenotto;;;1;A;", "Peruutusaikajono;Uusi;;;1;A;"},
		"login success": {
			"Kirjautuminen;Onnistunut;;Suorittaja;;;", "WinHIT;Sisäänkirjautuminen;;;;Lukkarinen Väärä;", "Ajanvaraus;Kirjautuminen;;Suorittaja;;A;",
			"Sovellus;Kirjautuminen;;;0;;", "Kirjautuminen;Onnistunut;;;;;Epäonnistuneita yrityksiä 0",
		},
		"login failure":          {"Kirjautuminen;Epäonnistunut;;;;;", "Login;;;;;;Käyttäjätunnus tai salasana väärin"},
		"login locked":           {"Kirjautuminen;Epäonnistunut;;;;;Käyttäjätili lukittu", "Ylläpito;Käyttäjätili lukittu;;;;;"},
		"login unknown_user":     {"Kirjautuminen;Epäonnistunut;Käyttäjätunnus väärin;;;;", "Kirjautuminen;;;;;;Tuntematon käyttäjä"},
		"login wrong_password":   {"Kirjautuminen;Epäonnistunut;;Käyttäjä;;;Salasana väärin", ";;;;;;Väärä salasana"},
		"login password_expired": {"Kirjautuminen;;;;;;Salasana vaihdettava", "Kirjautuminen;;Salasana vanhentunut;;;;"},
		"logout":                 {"Kirjautuminen;Uloskirjautuminen;;;;A;", "Uloskirjautuminen;;;;;;", "WinHIT;Kirjautuminen ulos;;;;;"},
		"log_view":               {"Omavalvonta;Katselu;;;;;", "Käytön seuranta;Haku;;Asiakas;1;A;", "Ylläpito;Katselu;Lokitietojen katselu;;;;"},
		"staff":                  {"Henkilökunta;Katselu;;;;A;", "Henkilökuntatiedot;Uusi;;;;A;", "Ylläpito;Muutos;Henkilökuntakortti;;;A;"},
		"rights":                 {"Henkilökunta;Muutos;Käyttöoikeus;;;A;", "Käyttöoikeudet;Muutos;;;;A;", "Henkilökunta;Muutos;;;;A;Oikeus lisätty"},
		"application":            {"Sovellus;Käynnistys;;;;;Versio 5.1", "Ajanvaraus;Käynnistäminen;;;;;5.1", "WinHIT;;;;;;Versio 5.1"},
		"work_time": {
			"Malliviikot;Uusi;;;;A;", "Työajan suunnittelu;Tee viikko;;;;;", "Päiväkirja;Poisto;;;;;", "Työaika;Muutos;Hyväksyntä;;;A;",
			"Ylläpito;Hyväksynnän vaihe;;;;;",
		},
		"settings": {"Parametrit;Muutos;;;;;", "Ylläpito;Muutos;Parametri;;;;", "Hallinnolliset tiedot;Muutos;;;;;", "Ajanvarauksen asetukset;Muutos;;;;;"},
	} {
		events := read(t, winHITFile(rows...)).events
		expect(t, want, []int{len(events)}, len(rows))
		for i, e := range events {
			if got := strings.TrimSpace(string(e.Kind) + " " + string(e.Outcome)); got != want {
				t.Errorf("%s is %s, want %s", rows[i], got, want)
			}
			if !e.Kind.UsesClientData() && e.Kind != event.KindLogView && e.ClientKey() != "" {
				t.Errorf("%s has a client", rows[i])
			}
		}
	}
}

func TestNoTextTakesARowOffItsClientsReport(t *testing.T) {
	var words []string
	for _, other := range otherKinds {
		words = append(words, other.words...)
	}
	text := rapid.Map(rapid.SliceOfN(rapid.SampledFrom(words), 1, 3), func(parts []string) string { return strings.Join(parts, " ") })
	rapid.Check(t, func(t *rapid.T) {
		row := strings.Join([]string{
			rapid.SampledFrom([]string{"Asiakaskortti", "Hoitotiedot", "Ajanvaraus", "Jonot", "Ylläpito", "Muu", ""}).Draw(t, "module"), "Katselu", "",
			rapid.SampledFrom([]string{"Asiakas", "", "4711"}).Draw(t, "stamp"),
			rapid.SampledFrom([]string{"120375-912X", "1001", ""}).Draw(t, "client"), text.Draw(t, "name"), text.Draw(t, "data"),
		}, ";")
		if e := read(t, winHITFile(row)).events[0]; !e.Kind.UsesClientData() || e.ClientKey() == "" {
			t.Fatalf("%s gave %s", row, filled(e))
		}
	})
}

func TestWinHITReasons(t *testing.T) {
	for row, want := range map[string]string{
		"Potilastietojen katselun syy;Uusi;;;1;A;Konsultaatio":              "Konsultaatio/",
		"Hoitotiedot;Katselu;Katselun syy;;;A;Särkypotilas":                 "Särkypotilas/",
		"Hoitotiedot;Katselu;;;1;A;Katselun syy: Reseptin uusiminen":        "Reseptin uusiminen/",
		"Hoitotiedot;Katselu;Katselun syy;;1;A;Ei hoitosuhdetta, päivystys": "Ei hoitosuhdetta, päivystys/false",
		"Katselun syy;;;;1;A;Automaattinen hoitosuhteen todentaminen":       "/true",
		"Hoitotiedot;Katselu;Hoitosuhteen todentaminen;;1;A;":               "/true",
		"Hoitotiedot;Katselu;Hoitosuhteen todentaminen;;1;A;Ei löytynyt":    "/",
		"Hoitotiedot;Uusi;Käynnin syy;;1;A;Syy: särky":                      "/",
		"Ajanvaraus;Peruminen;;;1;A;Syy: sairaus":                           "/",
	} {
		e := read(t, winHITFile(row)).events[0]
		expect(t, row, []string{e.SpecialReasonText + "/" + string(e.RelationshipVerified)}, want)
	}
}

func TestWinHITRowsWithoutAUser(t *testing.T) {
	got := read(t, strings.ReplaceAll(winHITFile("Kirjautuminen;;;;;;Käyttäjätunnus väärin", "Hoitotiedot;Katselu;;;1;A;"), ";17;", ";;"))
	expect(t, "outcomes", got.column(event.FieldOutcome), "unknown_user")
	expect(t, "rejections", []string{got.rejected[0].Cause.Key}, "logfile.no_user")
}

func TestAsiakasMakesAClientOfNimi(t *testing.T) {
	e := read(t, winHITFile("Henkilökunta;Katselu;;;1001;Aho Aino;")).events[0]
	expect(t, "client", []string{string(e.Kind), e.ClientID, e.ClientName()}, "staff", "1001", "Aho Aino")
}
